import { journalOf } from '../seam'
import type { Seam, StoreEvent } from '../seam'
import { merge } from '../state/merge'
import { share } from './data/containers'
import { createMirror } from './data/mirror'
import { decode } from './encoding/decode'
import { encode } from './encoding/encoder'
import { GIVEN, newItem } from './encoding/item'
import { buildRecord } from './encoding/records'
import { keepFlows, moduleOfEntry } from './flows'
import type { Link, Opening } from './linkTypes'
import type { Settings } from './options'
import { createCodec } from './tabs/codec'
import { rulesUnderOpenCalls, sideOf } from './tabs/conflicts'
import { createReplica } from './tabs/replica'
import { followReset, packState, resetOf, unpackState, voids } from './tabs/resets'
import type { Reset, ResetState } from './tabs/resets'
import { isVoidedBy, latest, now } from './tabs/stamps'
import { createTouches } from './tabs/touches'
import { followWrites } from './writes'

interface Listeners {
  onChange(): void
  /** `state` is there if the reset was to another state than the first. */
  onReset(state: ResetState | undefined): void
}

export function createLink(
  seam: Seam,
  settings: Settings,
  inherited: Opening | undefined,
  listeners: Listeners,
): Link {
  const { selection, records } = settings
  const { state } = seam
  const journal = journalOf(seam)
  const openNow = (): Opening => ({ tree: journal.committed(), reservation: journal.reserve() })

  let opening: Opening | undefined = inherited ?? openNow()
  /** The store's tree without the writes that may be rolled back, as the mirror last saw it. */
  let { tree } = opening
  const { defaults = tree } = opening
  const mirror = createMirror(selection.toData(defaults), settings)
  /** The defaults or, after a reset, what that left. */
  let blank = newItem(mirror.text)
  if (inherited) mirror.update(selection.toData(tree))
  const codec = createCodec(settings, () => blank, mirror.isDefault)
  const replica = createReplica(newItem(mirror.text, { start: now() }), () => blank, codec)
  let touches = createTouches(replica.name)
  let isStale = !!inherited
  let count = 0
  let isDetached = false
  let isObeying = false
  /** The last reset that was followed without knowing to which state. */
  let blindReset = 0

  function changed(): void {
    count++
    if (!isStale) listeners.onChange()
    isStale = true
  }

  const flows = keepFlows({
    seam,
    names: settings.flows,
    encode: (value) => encode(value, records, false),
    decode: (text) =>
      decode(JSON.parse(text), (type, fields) => buildRecord(type, fields, records)),
    onChange: changed,
    inherited: inherited?.flows,
  })

  const writes = followWrites(seam, selection, {
    isReplaying: () => !!opening,
    onWrite(write) {
      // Two tabs that load the same list have not both added to it.
      if (write) touches.note(write, write.kind === 'set' && !write.author?.call.isQuery)
      changed()
    },
  })

  /** Begins anew from what a reset has left in `tree`. */
  function begin(at: number, isToFirst: boolean): void {
    mirror.text = '[{}]'
    mirror.update(selection.toData(tree), true)
    const removed = isToFirst ? [] : mirror.removedAt([{ keys: [] }])
    if (!isToFirst && !mirror.loss) removed.push(GIVEN)
    blank = newItem(mirror.text, { removed })
    replica.restart({ ...blank, id: replica.item.id, start: at, reset: at })
  }

  function applyReset({ at, isOwn, isToFirst }: Reset): void {
    const { start } = replica.item
    // Later than the data, whatever the clock says, and unlike another tab's reset of the same data.
    begin(at > start ? at : start + Math.ceil(Math.random() * 1e6), isToFirst)
    const isGiven = isOwn && settings.sync && !isToFirst
    listeners.onReset(isGiven ? packState(tree, records) : undefined)
  }

  function takeReset(reset: Reset): void {
    tree = journal.committed()
    touches = createTouches(replica.name)
    count++
    if (opening) {
      opening.reservation.release()
      opening = { ...openNow(), reset: opening.reset?.isOwn ? opening.reset : reset }
    } else if (voids(reset, replica.item.start)) applyReset(reset)
    else {
      mirror.update(selection.toData(tree))
      show()
    }
  }

  const unlisten = seam.listen((event: StoreEvent) => {
    flows.hear(event)
    if (!isObeying || (event.type === 'write' ? event.kind !== 'load' : event.type !== 'reset')) {
      if (event.type === 'reset') takeReset(resetOf(seam, event.isToFirst))
      else writes.hear(event)
    }
  })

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

  /** Writes the replica's data to the store. `former` is the version that the store has. */
  function show(former = replica.item, isPartial?: boolean): void {
    const { item } = replica
    const [own, before] = [mirror.data, tree]
    // What cannot be saved is unknown to the other tabs, which is not the same as removed by them.
    const from = mirror.loss
      ? share(own, codec.fill(item, codec.decode({ ...item, data: mirror.text })))
      : own
    const saved = codec.decode(item)
    const whole = codec.supplement(saved, from)
    const to = share(from, codec.fill(item, whole))
    const [old, next] = [from, to].map((data) => selection.toTree(data, before))
    const after = (tree = merge(old, next, before, { toWins: () => true }))
    mirror.update(selection.toData(after, to))
    // Two releases that each have a field of their own would rewrite each other's item for ever.
    if (whole !== saved && !isPartial) replica.change({ data: mirror.text })
    if (Object.is(before, after)) return
    const rules = rulesUnderOpenCalls(sideOf(item, former), writes.open())
    const value = (present: unknown): unknown => merge(before, after, present, rules)
    obey(() => {
      const shown = state.present()
      state.write({ keys: [], value }, 'load')
      writes.keepOnTop(shown)
    })
  }

  function loadItem({ reservation, tree: first }: Opening): void {
    const { item } = replica
    const saved = codec.decode(item)
    const filled = (from: unknown): unknown =>
      share(from, selection.toTree(codec.fill(item, saved, from), from))
    const loaded = (tree = filled(first))
    mirror.update(selection.toData(loaded, saved))
    obey(() => reservation.fill((from) => (from === first ? loaded : filled(from))))
  }

  const isLive = (): boolean => !opening && !isDetached

  const link: Link = {
    replica,
    changes: () => count,
    isLoaded: () => !opening,
    hasUnsaved: () => isStale || replica.isAhead(),
    loss: () => mirror.loss,
    load(hasData) {
      const place = opening
      if (!place) return
      const isVoid = link.discard(hasData)
      opening = undefined
      state.notifier.batch(() => {
        try {
          if (hasData && !isVoid) loadItem(place)
        } finally {
          place.reservation.release()
          flows.resume(
            () => new Map([...replica.item.flows].map(([name, one]) => [name, one.snapshot])),
          )
        }
      })
      if (isStale) listeners.onChange()
    },
    discard(hasData) {
      if (!opening?.reset || !voids(opening.reset, hasData ? replica.item.start : 0)) return false
      if (!hasData) replica.item = { ...replica.item, start: 0 }
      applyReset(opening.reset)
      return true
    },
    collect() {
      isStale = false
      if (!isLive()) return
      tree = journal.committed()
      const noted = touches
      touches = createTouches(replica.name)
      const changes = mirror.update(selection.toData(tree, mirror.data), !noted.isEmpty())
      if (changes.length || (settings.sync && noted.hasValues())) {
        const { removed, writes: stamps } = replica.item
        replica.change({
          data: mirror.text,
          removed: [...new Set([...removed, ...mirror.removedAt(changes)])],
          writes: settings.sync ? latest([...stamps, ...noted.stamps(changes, mirror.data)]) : [],
        })
      }
      const moves = flows.take()
      if (!moves.size) return
      const saved = new Map(replica.item.flows)
      for (const [name, snapshot] of moves) {
        if (snapshot === undefined) saved.delete(name)
        else saved.set(name, { at: now(), snapshot })
      }
      replica.change({ flows: saved })
    },
    receive(change, isPartial) {
      if (isLive()) link.collect()
      const former = replica.item
      change()
      const { item } = replica
      if (isLive() && (item.data !== former.data || item.removed.length !== former.removed.length))
        show(former, isPartial)
    },
    follow(at, item, given) {
      const first = (): unknown => given && unpackState(given, seam.first, records)
      if (at === blindReset && given && isLive()) {
        blindReset = 0
        state.write(
          { keys: [], value: (present: unknown) => merge(seam.first, first(), present) },
          'load',
        )
      }
      if (!isVoidedBy(at, replica.item)) return
      if (!isLive()) return item && replica.restart(item)
      if (!given) blindReset = at
      // Without the message, the item tells at least what the saved paths were reset to.
      const isGiven = !given && item?.removed.includes(GIVEN)
      const to = isGiven ? selection.toTree(codec.decode(item!), seam.first) : first()
      obey(() => {
        followReset(seam, at, to)
        tree = journal.committed()
        touches = createTouches(replica.name)
        begin(at, to === undefined)
        if (!item) return
        replica.restart(item)
        show()
      })
    },
    startOver() {
      const { id, reset } = replica.item
      link.receive(() => replica.rebase({ ...blank, id, reset, start: Math.max(now(), reset) }))
    },
    forget(mark) {
      link.collect()
      // What only the item had goes with it.
      mirror.update(selection.toData(tree))
      const { id, reset, removed } = replica.item
      const own = [...replica.item.flows].filter(([name]) =>
        settings.flows.includes(moduleOfEntry(name)),
      )
      const members = { id, reset, removed, flows: new Map(own), start: Math.max(now(), reset) }
      replica.restart(newItem(mirror.text, members))
      if (count > mark) replica.change({})
    },
    detach() {
      link.collect()
      isDetached = true
      unlisten()
      return { ...(opening ?? openNow()), defaults, flows: flows.stop() }
    },
  }
  return link
}
