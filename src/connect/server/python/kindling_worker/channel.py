"""Frames: a letter, the length of the payload in four bytes, and the payload."""
import os
import struct

HEADER = struct.Struct(">cI")


class Channel:
    def __init__(self, reader, writer):
        self._reader = reader
        self._writer = writer

    def send(self, tag, payload=b""):
        try:
            self._writer.write(HEADER.pack(tag, len(payload)))
            self._writer.write(payload)
            self._writer.flush()
        except BrokenPipeError:
            os._exit(0)

    def receive(self):
        """Ends the process if the server has gone."""
        header = self._reader.read(HEADER.size)
        if len(header) < HEADER.size:
            os._exit(0)
        tag, length = HEADER.unpack(header)
        return tag, self._reader.read(length)

    def ask(self, tag, payload=b""):
        self.send(tag, payload)
        return self.receive()
