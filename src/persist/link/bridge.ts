import { journalOf } from '../../seam'
import type { AttemptView, Seam } from '../../seam'
import type { Reservation } from '../../state/journal'
import { merge } from '../../state/merge'
import type { Write } from '../../state/state'
import { share } from '../data/containers'
import { createMirror } from '../data/mirror'
import type { Mirror } from '../data/mirror'
import { GIVEN, newItem } from '../encoding/item'
import type { Item } from '../encoding/item'
import type { Settings } from '../options'
import { createCodec } from '../tabs/codec'
import { rulesUnderOpenCalls, sideOf } from '../tabs/conflicts'
import { createReplica } from '../tabs/replica'
import type { Replica } from '../tabs/replica'
import { latest, now } from '../tabs/stamps'
import { createTouches } from '../tabs/touches'
import type { Writes } from './writes'

/** Carries the saved paths between the store's tree and the replica. The link says when. */
export interface Bridge {
  replica: Replica
  /** The store's tree without the writes that may be rolled back, as it was last looked at. */
  tree: unknown
  /** The defaults or, after a reset, what that left. */
  blank: Item
  /** Says what of the tree cannot be saved. */
  loss(): unknown
  noteWrite(write: Write<AttemptView>): void
  /** The store was reset, and what was written before no longer counts. */
  noteReset(): void
  /** Gives the text of the tree's saved paths alone, without what else the item holds. */
  encodeTree(): string
  /** The first tree, with the saved paths of that item and no defaults there. */
  treeOf(item: Item): unknown
  /** Begins the replica anew from what a reset has left. `isLate`: the tree also has what was written since. */
  begin(at: number, isBare: boolean, isLate?: boolean): void
  /** Makes a change of the replica out of the store's writes. */
  collect(): void
  /** Writes the replica's data to the store. `former` is the version that the store has. */
  show(former?: Item, isPartial?: boolean): void
  /** Puts the replica's data at that place in the store's past, where the tree was `first`. */
  load(reservation: Reservation, first: unknown): void
}

interface Host {
  writes: Writes
  /** Runs a write to the store that is not this tab's own doing. */
  obey(change: () => void): void
}

export function createBridge(
  seam: Seam,
  settings: Settings,
  [defaults, tree]: [defaults: unknown, tree: unknown],
  { writes, obey }: Host,
): Bridge {
  const { selection } = settings
  const journal = journalOf(seam)
  const mirrorOf = (whole: unknown): Mirror => createMirror(selection.toData(whole), settings)
  const mirror = mirrorOf(defaults)
  const blank = newItem(mirror.text)
  const firstText = defaults === seam.first ? blank.data : mirrorOf(seam.first).text
  /** What this tab has in common with one of which it knows no earlier version. */
  let origin = blank
  if (tree !== defaults) mirror.update(selection.toData(tree))
  const codec = createCodec(settings, () => bridge.blank, mirror.isDefault)
  const replica = createReplica(newItem(mirror.text, { start: now() }), () => origin, codec)
  let touches = createTouches(replica.name)

  const bridge: Bridge = {
    replica,
    tree,
    blank,
    loss: () => mirror.loss,
    // Two tabs that load the same list have not both added to it.
    noteWrite: (write) => touches.note(write, write.kind === 'set' && !write.author?.call.isQuery),
    noteReset() {
      bridge.tree = journal.committed()
      touches = createTouches(replica.name)
    },
    encodeTree() {
      mirror.update(selection.toData(bridge.tree), true)
      return mirror.text
    },
    treeOf: (item) => selection.toTree(codec.decode(item), seam.first),
    begin(at, isBare, isLate) {
      // The user's text must not stay if the new tree cannot be encoded.
      mirror.text = '[{}]'
      const text = bridge.encodeTree()
      const removed = isBare ? [] : mirror.removedAt([{ keys: [] }])
      if (!isBare && !mirror.loss) removed.push(GIVEN)
      // An updater may have pushed the user's data into an array of the first tree.
      const isSoiled = isBare && mirrorOf(seam.first).text !== firstText
      bridge.blank = newItem(isSoiled ? firstText : text, { removed })
      origin = isLate ? blank : bridge.blank
      replica.restart({ ...bridge.blank, id: replica.item.id, start: at, reset: at })
      if (isSoiled) bridge.show()
    },
    collect() {
      bridge.tree = journal.committed()
      const noted = touches
      touches = createTouches(replica.name)
      // What an open call has changed in place cannot be rolled back.
      const isWritten = !noted.isEmpty() || writes.open().stamps.length > 0
      const changes = mirror.update(selection.toData(bridge.tree, mirror.data), isWritten)
      if (!changes.length && !(settings.sync && noted.hasValues())) return
      const { removed, writes: stamps } = replica.item
      replica.change({
        data: mirror.text,
        removed: [...new Set([...removed, ...mirror.removedAt(changes)])],
        writes: settings.sync ? latest([...stamps, ...noted.stamps(changes, mirror.data)]) : [],
      })
    },
    show(former = replica.item, isPartial) {
      const { item } = replica
      const [own, before] = [mirror.data, bridge.tree]
      // What cannot be saved is unknown to the other tabs, which is not the same as removed by them.
      const from = mirror.loss
        ? share(own, codec.fill(item, codec.decode({ ...item, data: mirror.text })))
        : own
      const saved = codec.decode(item)
      const whole = codec.supplement(saved, from)
      const to = share(from, codec.fill(item, whole))
      const [old, next] = [from, to].map((data) => selection.toTree(data, before))
      const after = (bridge.tree = merge(old, next, before, { toWins: () => true }))
      mirror.update(selection.toData(after, to))
      // Two releases that each have a field of their own would rewrite each other's item for ever.
      if (whole !== saved && !isPartial) replica.change({ data: mirror.text })
      if (Object.is(before, after)) return
      const rules = rulesUnderOpenCalls(sideOf(item, former), writes.open())
      const value = (present: unknown): unknown => merge(before, after, present, rules)
      obey(() => {
        const shown = seam.state.present()
        seam.state.write({ keys: [], value }, 'load')
        writes.keepOnTop(shown)
      })
    },
    load(reservation, first) {
      const { item } = replica
      const saved = codec.decode(item)
      const filled = (from: unknown): unknown =>
        share(from, selection.toTree(codec.fill(item, saved, from), from))
      const loaded = (bridge.tree = filled(first))
      mirror.update(selection.toData(loaded, saved))
      obey(() => reservation.fill((from) => (from === first ? loaded : filled(from))))
    },
  }
  return bridge
}
