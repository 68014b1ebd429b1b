import type { Call } from '../runtime/call'
import type { Keys } from '../state/path'
import type { Change, ChangeLog } from './model'
import { around, nodeAt, put, takeOut } from './places'
import type { Places } from './places'

// A place holds one change for each `rollback` call or query, and one for all other writers, so a
// socket that writes during a long request does not make the log grow.
const ownerOf = ({ isRollback, by, origin }: Change): unknown =>
  isRollback ? by : origin?.entries[0]

export function createChangeLog(): ChangeLog {
  const root: Places<Change> = {}
  const open = new Map<Call, Set<Change>>()
  /** All other changes, oldest first. */
  const closed = new Set<Change>()
  /** Where the server's value is unknown. One change stands for all that the app made at a place. */
  const doubts = new Map<unknown, Change>()

  const doubt = (change: Change): unknown =>
    doubts.set(change.origin ? change : change.keys.join('\0'), change)

  function isOpenAt(keys: Keys, except?: Call): boolean {
    for (const { until, by } of around(root, keys)) {
      if (until === Infinity && by !== except) return true
    }
    return false
  }

  const log: ChangeLog = {
    now: 0,
    running: new Set(),
    record(keys, by, isRollback, origin) {
      const change = { keys, by, isRollback, origin, until: isRollback ? Infinity : log.now }
      const group = isRollback ? (open.get(by!) ?? new Set<Change>()) : closed
      if (isRollback) {
        open.set(by!, group)
        // The server may take two calls in either order.
        if (isOpenAt(keys, by)) doubt(change)
      }
      group.add(change).delete(put(nodeAt(root, keys), ownerOf(change), change)!)
    },
    since: (began, keys) =>
      open.size + closed.size ? [...around(root, keys)].filter(({ until }) => until >= began) : [],
    isOpen: (call) => open.has(call),
    close(call) {
      // A request that failed may still have reached the server, also if a retry then succeeded.
      const hasFailed = call.outcome!.status !== 'success' || call.attempt!.number > 1
      for (const change of open.get(call)!) {
        change.until = log.now
        closed.add(change)
        if (hasFailed) doubt(change)
      }
      open.delete(call)
      log.prune()
      return [...doubts].flatMap(([id, change]) =>
        !isOpenAt(change.keys) && doubts.delete(id) ? change : [],
      )
    },
    prune() {
      if (!closed.size) return
      const [oldest] = log.running
      for (const change of closed) {
        if (oldest && change.until >= oldest.began) break
        closed.delete(change)
        takeOut(nodeAt(root, change.keys), ownerOf(change))
      }
    },
  }
  return log
}
