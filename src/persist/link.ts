import { journalOf } from '../seam'
import type { AttemptView, CallView, Seam, StoreEvent } from '../seam'
import type { Reservation } from '../state/journal'
import type { Write } from '../state/state'
import { patch, share } from './containers'
import { fill, fillRoot } from './fill'
import { decode, encode } from './codec'
import { keepFlows } from './flows'
import type { FlowsHandover } from './flows'
import { buildRecord } from './records'
import type { Item } from './item'
import type { Settings } from './options'
import { createReplica, emptyItem } from './replica'
import type { Replica } from './replica'
import { followReset, resetOf, voids } from './resets'
import type { Reset } from './resets'

/** The place in the store's history where loaded data belongs. What happened since goes on top. */
export interface Opening {
  reservation: Reservation
  /** The tree at that place. */
  tree: unknown
  /** A reset during the read. The place is just after it. */
  reset?: Reset
  flows?: FlowsHandover
}

/** Keeps a replica and a store alike, in both directions. */
export interface Link {
  replica: Replica
  isLoaded(): boolean
  /** Whether the store has changed since the last `collect`. */
  isStale(): boolean
  /** Whether the store may have changes of its own that are not saved. */
  hasUnsaved(): boolean
  /** Ends the loading, with the saved item or without. `onFilled` gets it before any subscriber runs. */
  load(item: Item | undefined, onFilled?: (item: Item) => void): void
  /** Resets the replica if a reset during the read voids this item, and tells whether it did. */
  discard(item: Item | undefined): boolean
  /** Brings the replica up to date with the store. */
  collect(): void
  /** Takes another tab's item into the replica and the store. */
  receive(item: Item): ReturnType<Replica['adopt']>
  /** Follows a reset of which only the stamp can be read. */
  receiveReset(at: number): void
  /** Storage is being cleared: nothing so far is to be saved. */
  strip(): void
  /** From now on the replica is on its own. The caller must release or use the opening. */
  detach(): Opening
}

interface Listeners {
  onChange(): void
  onReset(): void
}

export function createLink(
  seam: Seam,
  settings: Settings,
  inherited: Opening | undefined,
  { onChange, onReset }: Listeners,
): Link {
  const { selection, records } = settings
  const { state } = seam
  const journal = journalOf(seam)
  const openNow = (): Opening => ({ tree: journal.committed(), reservation: journal.reserve() })

  let opening: Opening | undefined = inherited ?? openNow()
  /** The store's tree without the writes that may be rolled back, as the replica last saw it. */
  let tree = opening.tree
  let isStale = !!inherited
  let isDetached = false
  let isObeying = false
  const replica = createReplica(tree, settings)
  /** Writes that count only once their call succeeds. Those made before now are unknown. */
  const held = new Map<CallView, Write<AttemptView>[]>()
  for (const call of seam.calls.unfinished) if (journal.isOpen(call.attempt)) held.set(call, [])

  function changed(): void {
    if (!isStale) onChange()
    isStale = true
  }

  const flows = keepFlows({
    seam,
    names: settings.flows,
    encode: (value) => encode(value, records),
    decode: (text) =>
      decode(JSON.parse(text), (type, fields) => buildRecord(type, fields, records)),
    onChange: changed,
    inherited: inherited?.flows,
  })

  function onWrite(write: Write<AttemptView>): void {
    const { author, kind, before, after } = write
    // A rollback takes out only what was never counted.
    if (kind === 'reset' || kind === 'rollback' || (kind === 'load' && isObeying)) return
    // A write that changes nothing now may do so when it is replayed.
    if (!opening && !held.size && !selection.differs(before, after)) return
    if (author && journal.isOpen(author)) {
      const writes = held.get(author.call) ?? []
      held.set(author.call, writes)
      return void writes.push(write)
    }
    replica.note(write)
    changed()
  }

  function onEnd(call: CallView): void {
    const writes = held.get(call)
    if (!writes) return
    held.delete(call)
    if (call.outcome?.status !== 'success') return
    for (const write of writes) if (write.author === call.attempt) replica.note(write)
    changed()
  }

  function takeReset(reset: Reset): void {
    tree = journal.committed()
    if (opening) {
      opening.reservation.release()
      opening = { ...openNow(), reset: opening.reset?.isOwn ? opening.reset : reset }
    } else if (voids(reset, replica.item.start)) {
      replica.reset(tree, reset.at)
      onReset()
    } else show((from) => filled(replica.item.data, from))
  }

  function hear(event: StoreEvent): void {
    flows.hear(event)
    if (event.type === 'write') onWrite(event)
    else if (event.type === 'end') onEnd(event.call)
    else if (event.type === 'reset' && !isObeying) takeReset(resetOf(seam))
  }
  const unlisten = seam.listen(hear)

  /** Runs the store's part of what storage or another tab has decided. Subscribers run after it. */
  function obey(change: () => void): void {
    state.notifier.batch(() => {
      const was = isObeying
      isObeying = true
      try {
        change()
      } finally {
        isObeying = was
      }
    })
  }

  /** Writes the replica's data to the store. Open calls keep their writes, and can still roll back. */
  function show(convert: (from: unknown) => unknown): void {
    const from = tree
    const to = (tree = share(from, convert(from), records))
    if (Object.is(from, to)) return
    obey(() => state.write({ keys: [], value: (now: unknown) => patch(now, from, to) }, 'load'))
  }

  /** `from` with the saved paths loaded into it. */
  function filled(data: unknown, from: unknown): unknown {
    const isWhole = selection.paths[0]?.length === 0
    return share(from, selection.toTree(data, from, isWhole ? fillRoot : fill), records)
  }

  function loadItem(
    item: Item,
    { reservation, tree: first }: Opening,
    onFilled?: (item: Item) => void,
  ): void {
    const loaded = (tree = filled(item.data, first))
    replica.load({ ...item, data: selection.toData(loaded, item.data) })
    onFilled?.(replica.item)
    state.notifier.batch(() => {
      obey(() => reservation.fill((from) => (from === first ? loaded : filled(item.data, from))))
      flows.resume(
        () => new Map([...replica.item.flows].map(([name, one]) => [name, one.snapshot])),
      )
    })
  }

  function resetStore(at: number, then: () => void): void {
    obey(() => {
      followReset(seam, at)
      tree = journal.committed()
      then()
    })
  }

  const link: Link = {
    replica,
    isLoaded: () => !opening,
    isStale: () => isStale,
    hasUnsaved: () => isStale || replica.hasUnsaved(),
    load(item, onFilled) {
      const place = opening
      if (!place) return
      const isVoid = link.discard(item)
      opening = undefined
      try {
        if (item && !isVoid) loadItem(item, place, onFilled)
      } finally {
        place.reservation.release()
      }
      if (isVoid) onReset()
      else if (isStale) onChange()
    },
    discard(item) {
      if (!opening?.reset || !voids(opening.reset, item?.start ?? 0)) return false
      if (item) replica.load(item)
      replica.reset(opening.tree, opening.reset.at)
      return true
    },
    collect() {
      isStale = false
      if (opening || isDetached) return
      replica.collect((tree = journal.committed()))
      for (const [entry, text] of flows.take()) replica.setFlow(entry, text)
    },
    receive(item) {
      link.collect()
      const outcome = replica.adopt(item)
      if (isDetached) return outcome
      if (outcome === 'reset') resetStore(item.reset, () => show((from) => filled(item.data, from)))
      if (outcome === 'merged') show((from) => selection.toTree(replica.item.data, from))
      return outcome
    },
    receiveReset(at) {
      if (at <= replica.item.start || isDetached) return
      resetStore(at, () => replica.load(emptyItem(selection.toData(tree), at, at)))
    },
    strip: () => replica.strip(tree),
    detach() {
      link.collect()
      isDetached = true
      unlisten()
      return { ...(opening ?? openNow()), flows: flows.stop() }
    },
  }
  return link
}
