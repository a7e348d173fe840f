"""The ways to the computer. A link has:

- `connected`
- `poll()`: mends the connection, and returns the commands that have come
- `send(frame)`: never waits; what cannot be sent is dropped, and the sequence number shows it
- `move_to(site)`: the computer has said where the node is worn
- `release()`: the computer has gone quiet
"""

import binascii

import machine


def load(settings, sensor_code):
    node_id = binascii.hexlify(machine.unique_id()).decode()
    if "mqtt" in settings:
        from node.links.wifi import WifiLink

        return WifiLink(settings, node_id)
    from node.links.ble import BleLink

    return BleLink("Gait {} {}".format(settings.get("site") or settings["sensor"], node_id[-4:]), sensor_code)
