"""The one way in which a cell fails."""


class CellError(Exception):
    """A failure in the words that the user sees."""

    def __init__(self, name: str, message: str, details: str = "") -> None:
        super().__init__(message)
        self.name = name
        self.message = message
        self.details = details

    def content(self) -> dict[str, object]:
        traceback = self.details.splitlines() or f"{self.name}: {self.message}".splitlines()
        return {"ename": self.name, "evalue": self.message, "traceback": traceback}
