"""Starts the node when the board is switched on. `gait-feedback firmware` writes settings.json."""

import json
import sys
import time

import machine
from node.core import Node

try:
    with open("settings.json") as file:
        settings = json.load(file)
    Node(settings).run()
except Exception as error:  # Ctrl-C is no Exception, so mpremote can still break in
    sys.print_exception(error)
    time.sleep_ms(1000)
    machine.reset()
