"""Pack the loadable library as a wheel, beside it, with the standard library alone."""

from __future__ import annotations

import argparse
import base64
import hashlib
import re
import zipfile
from pathlib import Path

PACKAGE = Path(__file__).with_name("ukpb")

METADATA = """\
Metadata-Version: 2.1
Name: ukpb
Version: {version}
Summary: Exact knapsack solving as SQLite functions
License: MIT
Requires-Python: >=3.8
"""

WHEEL = """\
Wheel-Version: 1.0
Generator: ukpb
Root-Is-Purelib: false
Tag: {tag}
"""

# For each platform: a wheel's name for the processor, and the library header's number for it.
MACHINES = {
    ("linux", "amd64"): ("x86_64", 62),
    ("linux", "arm64"): ("aarch64", 183),
    ("darwin", "amd64"): ("x86_64", 0x01000007),
    ("darwin", "arm64"): ("arm64", 0x0100000C),
    ("windows", "amd64"): ("amd64", 0x8664),
    ("windows", "arm64"): ("arm64", 0xAA64),
}

LC_BUILD_VERSION = 0x32


def number_at(library: bytes, offset: int, size: int = 4) -> int:
    return int.from_bytes(library[offset : offset + size], "little")


def built_for(library: bytes) -> tuple[str, int]:
    """Read the system and the processor from an ELF, Mach-O or PE header."""
    if library.startswith(b"\x7fELF"):
        return "linux", number_at(library, 18, 2)
    if library.startswith(b"\xcf\xfa\xed\xfe"):
        return "darwin", number_at(library, 4)
    if library.startswith(b"MZ"):
        return "windows", number_at(library, number_at(library, 60) + 4, 2)
    return "", 0


def oldest_macos(library: bytes) -> str:
    offset = 32
    for _ in range(number_at(library, 16)):
        if number_at(library, offset) == LC_BUILD_VERSION:
            major, minor = divmod(number_at(library, offset + 13, 3), 256)
            # From macOS 11 on, pip knows only tags whose minor number is 0.
            return f"{major}_{minor if major < 11 else 0}"
        offset += number_at(library, offset + 4)
    raise SystemExit("the library does not say which macOS it needs")


def oldest_glibc(library: bytes) -> str:
    minors = [int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", library)]
    if not minors:
        raise SystemExit(
            "the library is not linked against glibc, and musl cannot load a library "
            "written in Go; `make command` builds the command alone"
        )
    # pip knows no manylinux tag below 2.17 on some machines.
    return f"2_{max(17, *minors)}"


def platform_tag(goos: str, goarch: str, library: bytes) -> str:
    """Name the oldest system that the library loads on, as the library itself states it."""
    if (goos, goarch) not in MACHINES:
        raise SystemExit(f"no wheel tag is known for {goos}/{goarch}")
    machine, number = MACHINES[goos, goarch]
    if built_for(library) != (goos, number):
        raise SystemExit(f"the library is not built for {goos}/{goarch}")
    if goos == "windows":
        return f"win_{machine}"
    if goos == "darwin":
        return f"macosx_{oldest_macos(library)}_{machine}"
    return f"manylinux_{oldest_glibc(library)}_{machine}"


def record_line(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("version", "goos", "goarch"):
        parser.add_argument(name)
    parser.add_argument("library", type=Path)
    parser.add_argument("licences", type=Path, nargs="+")
    args = parser.parse_args()

    library = args.library.read_bytes()
    tag = "py3-none-" + platform_tag(args.goos, args.goarch, library)
    info = f"ukpb-{args.version}.dist-info"
    files = {
        **{f"ukpb/{name}": (PACKAGE / name).read_bytes() for name in ("__init__.py", "py.typed")},
        f"ukpb/{args.library.name}": library,
        **{f"{info}/{path.name}": path.read_bytes() for path in args.licences},
        f"{info}/METADATA": METADATA.format(version=args.version).encode(),
        f"{info}/WHEEL": WHEEL.format(tag=tag).encode(),
    }
    record = "".join(record_line(name, data) for name, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    with zipfile.ZipFile(args.library.with_name(f"ukpb-{args.version}-{tag}.whl"), "w") as wheel:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    main()
