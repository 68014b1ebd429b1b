import { journalOf } from '../../seam'
import type { Seam, StoreEvent } from '../../seam'
import { merge } from '../../state/merge'
import { decode } from '../encoding/decode'
import { createEncoder } from '../encoding/encoder'
import { GIVEN, newItem } from '../encoding/item'
import type { Item } from '../encoding/item'
import { buildRecord } from '../encoding/records'
import { keepFlows, moduleOfEntry } from '../flows'
import { createBridge } from './bridge'
import type { Link, Opening } from './types'
import type { Settings } from '../options'
import { followReset, packState, resetOf, unpackState, voids } from '../tabs/resets'
import type { Reset, ResetState } from '../tabs/resets'
import { isVoidedBy, now } from '../tabs/stamps'
import { followWrites } from './writes'

interface Listeners {
  onChange(): void
  /** `state` is there if the reset was to a given state. */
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
  const { tree: firstTree, defaults = firstTree } = opening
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
    encode: (value, isStrict) => createEncoder({ records, isDense: false, isStrict }).encode(value),
    decode: (text) =>
      decode(JSON.parse(text), (type, fields) => buildRecord(type, fields, records)),
    onChange: changed,
    inherited: inherited?.flows,
  })

  const writes = followWrites(seam, selection, {
    isReplaying: () => !!opening,
    onWrite(write) {
      if (write) bridge.noteWrite(write)
      changed()
    },
  })

  const bridge = createBridge(seam, settings, [defaults, firstTree], { writes, obey })
  const { replica } = bridge

  function applyReset({ at, isOwn, isBare }: Reset): void {
    const { start } = replica.item
    // Later than the data, whatever the clock says, and unlike another tab's reset of the same data.
    bridge.begin(at > start ? at : start + Math.ceil(Math.random() * 1e6), isBare)
    const isGiven = isOwn && settings.sync && !isBare
    listeners.onReset(isGiven ? packState(bridge.tree, records) : undefined)
  }

  function takeReset(reset: Reset): void {
    bridge.noteReset()
    count++
    if (opening) {
      opening.reservation.release()
      opening = { ...openNow(), reset: opening.reset?.isOwn ? opening.reset : reset }
    } else if (voids(reset, replica.item.start)) applyReset(reset)
    else {
      bridge.encodeTree()
      bridge.show()
    }
  }

  const unlisten = seam.listen((event: StoreEvent) => {
    flows.hear(event)
    if (!isObeying || (event.type === 'write' ? event.kind !== 'load' : event.type !== 'reset')) {
      if (event.type === 'reset') takeReset(resetOf(seam, event.isBare))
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

  /** What the cleared item had of the flows must not come back with their next step. */
  function dropFlows(cleared: Item): void {
    const { item, base } = replica
    const gone = [...cleared.flows.keys()].filter(
      (name) => base.flows.get(name)?.at !== cleared.flows.get(name)!.at,
    )
    const theirs = [...base.flows].filter(([name]) => gone.includes(name))
    replica.item = { ...item, flows: new Map([...item.flows, ...theirs]) }
    flows.drop(gone)
  }

  const isLive = (): boolean => !opening && !isDetached

  const link: Link = {
    replica,
    changes: () => count,
    isLoaded: () => !opening,
    hasUnsaved: () => isStale || replica.isAhead(),
    loss: bridge.loss,
    load(hasData) {
      const place = opening
      if (!place) return
      const isVoid = link.discard(hasData)
      opening = undefined
      state.notifier.batch(() => {
        try {
          if (hasData && !isVoid) bridge.load(place.reservation, place.tree)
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
      bridge.collect()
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
      const { item: former, base } = replica
      change()
      if (!isLive()) return
      const { item } = replica
      state.notifier.batch(() => {
        if (item.data !== former.data || item.removed.length !== former.removed.length)
          bridge.show(former, isPartial)
        // The item has begun again, and nothing is known of its past.
        if (item.start !== former.start && !replica.versionWith(base.seen)) dropFlows(base)
      })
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
      const to = isGiven ? bridge.treeOf(item!) : first()
      obey(() => {
        followReset(seam, at, to)
        bridge.noteReset()
        bridge.begin(at, to === undefined, isGiven && item!.seen.size > 0)
        if (!item) return
        replica.restart(item)
        bridge.show()
      })
    },
    startOver() {
      const { id, reset } = replica.item
      link.receive(() =>
        replica.rebase({ ...bridge.blank, id, reset, start: Math.max(now(), reset) }),
      )
    },
    forget(mark) {
      link.collect()
      // What only the item had goes with it.
      const text = bridge.encodeTree()
      const { id, reset, removed } = replica.item
      const own = [...replica.item.flows].filter(([name]) =>
        settings.flows.includes(moduleOfEntry(name)),
      )
      const members = { id, reset, removed, flows: new Map(own), start: Math.max(now(), reset) }
      replica.restart(newItem(text, members))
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
