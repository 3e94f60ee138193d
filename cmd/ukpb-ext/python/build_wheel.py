"""Pack the loadable library as a wheel, beside it, with the standard library alone."""

import argparse
import base64
import hashlib
import os
import platform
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

MACHINES = {
    ("linux", "amd64"): "x86_64",
    ("linux", "arm64"): "aarch64",
    ("darwin", "amd64"): "x86_64",
    ("darwin", "arm64"): "arm64",
    ("windows", "amd64"): "amd64",
    ("windows", "arm64"): "arm64",
}


def platform_tag(goos: str, goarch: str, library: bytes) -> str:
    """Name the oldest system that the library is known to load on."""
    machine = MACHINES.get((goos, goarch))
    if machine is None:
        raise SystemExit(f"no wheel tag is known for {goos}/{goarch}")
    if goos == "windows":
        return f"win_{machine}"
    if goos == "darwin":
        target = os.environ.get("MACOSX_DEPLOYMENT_TARGET") or platform.mac_ver()[0]
        return f"macosx_{target.split('.')[0]}_0_{machine}"
    minors = [int(minor) for minor in re.findall(rb"\0GLIBC_2\.(\d+)", library)]
    if not minors:
        return f"linux_{machine}"
    # pip knows no manylinux tag below 2.17 on some machines.
    return f"manylinux_2_{max(17, *minors)}_{machine}"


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
