"""OpenStreetMap files from nodes {id: (east, north[, tags])} in metres, and ways {id: ([ids], tags)}."""

import zlib
from xml.sax.saxutils import quoteattr

from spcp.readers import Source
from tests.support.roads import degrees


def osm_xml(nodes, ways):
    def tags(pairs):
        return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in pairs.items())

    parts = [
        f'<node id="{id_}" lat="{lat}" lon="{lon}">{tags(own)}</node>'
        for id_, lon, lat, own in _placed(nodes)
    ]
    for id_, (refs, own) in ways.items():
        parts.append(
            f'<way id="{id_}">' + "".join(f'<nd ref="{ref}"/>' for ref in refs) + f"{tags(own)}</way>"
        )
    return Source("area.osm", f'<?xml version="1.0"?>\n<osm version="0.6">{"".join(parts)}</osm>'.encode())


def osm_pbf(nodes, ways):
    """The numbers are those of the fields in the format's protocol buffers."""
    words = [""]

    def tags(pairs):
        words.extend([*pairs, *pairs.values()])
        return b"".join(
            _field(number, b"".join(_varint(words.index(word)) for word in part))
            for number, part in ((2, pairs), (3, pairs.values()))
            if pairs
        )

    def node(id_, lon, lat, own):
        position = _field(8, _zigzag(round(lat * 1e7))) + _field(9, _zigzag(round(lon * 1e7)))
        return _field(1, _field(1, _zigzag(id_)) + tags(own) + position)

    def way(id_, refs, own):
        steps = b"".join(_varint(_zigzag(ref - last)) for last, ref in zip([0, *refs], refs, strict=False))
        return _field(3, _field(1, id_ % 2**64) + tags(own) + _field(8, steps))

    groups = _field(2, b"".join(node(*each) for each in _placed(nodes)))
    groups += _field(2, b"".join(way(id_, *each) for id_, each in ways.items()))
    table = _field(1, b"".join(_field(1, word.encode()) for word in words))
    header = _blob(b"OSMHeader", _field(4, b"OsmSchema-V0.6"))
    return Source("area.osm.pbf", header + _blob(b"OSMData", table + groups))


def _placed(nodes):
    for id_, (east, north, *tags) in nodes.items():
        yield id_, *degrees([(east, north)])[0].round(7).tolist(), tags[0] if tags else {}


def _blob(kind, content):
    blob = _field(2, len(content)) + _field(3, zlib.compress(content))
    header = _field(1, kind) + _field(3, len(blob))
    return len(header).to_bytes(4, "big") + header + blob


def _field(number, value):
    if isinstance(value, bytes):
        return _varint(number << 3 | 2) + _varint(len(value)) + value
    return _varint(number << 3) + _varint(value)


def _varint(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + _varint(value >> 7)


def _zigzag(value):
    return 2 * value if value >= 0 else -2 * value - 1
