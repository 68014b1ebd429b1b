import type { Keys } from '../../state/path'
import type { Settings } from '../options'
import { supplement } from '../data/fill'
import { markOf } from '../data/removed'
import { decode } from '../encoding/decode'
import type { Item } from '../encoding/item'
import { decoded, fitRoot, recordMaker } from '../encoding/read'
import { lackingFields } from '../encoding/records'
import type { Records } from '../encoding/records'

/** Turns items into data. */
export interface Codec {
  records: Records
  /** As it was saved. Each call gives new objects. */
  decode(item: Item): unknown
  /** With the defaults that the item lacks: from that tree, or else the usual ones. */
  fill(item: Item, data: unknown, defaults?: unknown): unknown
  /** With the fields that its Records lack, from `model`. */
  supplement(data: unknown, model: unknown): unknown
}

/** `blank` gives the values of the defaults. What else a reset has put into it is none. */
export function createCodec(
  settings: Settings,
  blank: () => Item,
  isDefault: (keys: Keys) => boolean,
): Codec {
  const { records, selection } = settings
  const codec: Codec = {
    records,
    decode(item) {
      const data = decoded.get(item)
      if (decoded.delete(item)) return data
      return fitRoot(decode(JSON.parse(item.data), recordMaker(records)), settings)
    },
    fill(item, data, defaults = codec.decode(blank())) {
      const marks = new Set(item.removed)
      return selection.fill(data, defaults, (keys) => marks.has(markOf(keys)) || !isDefault(keys))
    },
    supplement: (data, model) => (lackingFields.has(records) ? supplement(data, model) : data),
  }
  return codec
}
