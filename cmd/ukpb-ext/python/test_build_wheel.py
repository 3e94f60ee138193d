"""Tests of the wheel's tag, on the headers of small libraries."""

import struct
import unittest

from build_wheel import platform_tag


def elf(machine: int, *versions: str) -> bytes:
    return struct.pack("<4s14xH", b"\x7fELF", machine) + "".join(f"\0{name}" for name in versions).encode()


def mach_o(major: int, minor: int) -> bytes:
    header = struct.pack("<II8xI12x", 0xFEEDFACF, 0x0100000C, 2)
    return header + struct.pack("<II16x", 0x1B, 24) + struct.pack("<IIII8x", 0x32, 24, 1, major << 16 | minor << 8)


class TagTest(unittest.TestCase):
    def test_tag_follows_the_library(self) -> None:
        self.assertEqual(platform_tag("linux", "amd64", elf(62, "GLIBC_2.2.5")), "manylinux_2_17_x86_64")
        self.assertEqual(platform_tag("linux", "arm64", elf(183, "GLIBC_2.34", "GLIBC_2.4")), "manylinux_2_34_aarch64")
        self.assertEqual(platform_tag("darwin", "arm64", mach_o(14, 5)), "macosx_14_0_arm64")

    def test_musl_is_refused(self) -> None:
        with self.assertRaisesRegex(SystemExit, "musl"):
            platform_tag("linux", "amd64", elf(62, "libc.musl-x86_64.so.1"))

    def test_another_platform_is_refused(self) -> None:
        for goos, goarch in ("darwin", "arm64"), ("windows", "amd64"), ("linux", "arm64"):
            with self.assertRaisesRegex(SystemExit, f"not built for {goos}/{goarch}"):
                platform_tag(goos, goarch, elf(62, "GLIBC_2.17"))


if __name__ == "__main__":
    unittest.main()
