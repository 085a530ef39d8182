"""The plain text that the scanner puts together for the parser."""

_LONG = 2**20


class Plain:
    """A Plain text is kept in pieces. Most of it is one stretch of the file, which then needs no copy."""

    pieces: list[bytes | bytearray | memoryview]

    def __init__(self) -> None:
        self.clear()

    def add(self, piece: bytes | memoryview) -> None:
        if len(piece) > _LONG:
            self._tail = bytearray()
            self.pieces += piece, self._tail
        else:
            self._tail += piece
        self.size += len(piece)

    def whole(self) -> bytearray:
        """Join the pieces, and return the one that is left. An edit of it changes the text."""
        if len(self.pieces) > 1:
            self._tail = bytearray().join(self.pieces)
            self.pieces = [self._tail]
        return self._tail

    def clear(self) -> None:
        self._tail, self.size = bytearray(), 0
        self.pieces = [self._tail]
