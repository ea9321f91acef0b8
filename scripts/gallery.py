"""Runs examples/gallery.ipynb, and writes each cell's picture to docs/images, named by its id."""

import shutil
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]


def main() -> None:
    notebook = nbformat.read(ROOT / "examples" / "gallery.ipynb", 4)
    # The notebook saves files, which do not belong in the repository.
    with tempfile.TemporaryDirectory() as folder:
        for figure in ROOT.glob("examples/*.figure.json"):
            shutil.copy(figure, folder)
        NotebookClient(notebook, resources={"metadata": {"path": folder}}).execute()
    images = ROOT / "docs" / "images"
    for old in images.glob("gallery-*.svg"):
        old.unlink()
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if picture := output.get("data", {}).get("image/svg+xml"):
                path = images / f"gallery-{cell.id}.svg"
                path.write_text(picture, encoding="utf-8")
                print(f"{path.name}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
