"""Optional dependencies, and how to install them into this very environment."""

import json
import sys
from importlib.util import find_spec
from pathlib import Path

from cogsmith.errors import refusal


def require_extra(extra: str, module: str, key: str, purpose: str) -> None:
    """Refuse `key` unless `module`, which the extra brings, is installed. It is not imported."""
    if find_spec(module) is None:
        problem = f"{purpose} needs the extra {extra}, which is not installed"
        raise refusal(key, problem, f"Run `{install_command(extra)}` and try again")


def install_command(extra: str) -> str:
    """The command names the project's folder, since an index may hold another package of its name."""
    python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
    installer = f"{python} -m pip install" if find_spec("pip") else f"uv pip install --python {python}"
    checkout = Path(__file__).resolve().parents[2]
    if not (checkout / "run.py").is_file() or not (checkout / "src" / "cogsmith").is_dir():
        return f'{installer} "{_from_origin(extra)}"'
    # run.py keeps a uv of its own when there is none on PATH.
    for private in (*checkout.glob(".tools/*/uv.exe"), *checkout.glob(".tools/bin/uv")):
        if installer.startswith("uv "):
            installer = (f'"{private}"' if " " in str(private) else str(private)) + installer[2:]
    return f'{installer} -e "{checkout}[{extra}]"'


def _from_origin(extra: str) -> str:
    """The extra from the folder, the wheel or the commit that this copy was installed from."""
    from importlib.metadata import PackageNotFoundError, distribution
    from urllib.request import url2pathname

    try:
        origin = json.loads(distribution("cogsmith").read_text("direct_url.json") or "")
        url = origin["url"]
        if source := origin.get("vcs_info"):
            return f"cogsmith[{extra}] @ {source['vcs']}+{url}@{source['commit_id']}"
    except (PackageNotFoundError, ValueError, KeyError):
        return f"path/to/cogsmith[{extra}]"
    if url.startswith("file://"):
        return f"{url2pathname(url.removeprefix('file://'))}[{extra}]"
    return f"cogsmith[{extra}] @ {url}"
