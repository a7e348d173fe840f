"""A sensor node for the ESP32. docs/node-protocol.md says what it sends and obeys."""
