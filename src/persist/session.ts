import type { AnyActorRef } from 'xstate'
import { persistMachine } from '../../machines/persist'
import type { PersistDriver, PersistEvent, PersistJob } from '../../machines/persist'
import { isActive } from '../engine/stopping'
import { cancellation } from '../errors'
import type { Seam } from '../seam'
import { handOver, queueOf, takeOver } from './handover'
import { createLink } from './link/link'
import type { Settings } from './options'
import { createStatus } from './status'
import type { PersistSnapshot } from './status'
import { run } from './storage/jobs'
import type { Steps } from './storage/jobs'
import { createSaver } from './storage/saver'
import { defaultStorage } from './storage/storage'
import { watchPage } from './tabs/page'
import { settle, wait } from './waiters'
import type { Failure, Waiter } from './waiters'

/** What `persist` returns. Its methods are bound. */
export interface Persistence {
  /** Resolves when the saved data is loaded, or could not be. Never rejects. */
  ready: Promise<void>
  /**
   * Saves now, without the writes that may still be rolled back. Resolves once that is stored, and
   * rejects if the save fails or saving is blocked.
   */
  flush: () => Promise<void>
  /** Removes the item and its backups, and ends a block. The state stays; its next change is saved. */
  clear: () => Promise<void>
  /** Saves what is unsaved, and ends the saving. Stopping the store does this too. */
  stop: () => void
  /** Calls the listener whenever the snapshot changes. Returns the unsubscribe function. */
  subscribe: (listener: () => void) => () => void
  getSnapshot: () => PersistSnapshot
}

const PRESENCE = { show: 'shown', hide: 'hidden', leave: 'leaving' } as const

/** Joins the chart, which decides when, to the saver, which knows how. */
export function startSession(seam: Seam, settings: Settings): Persistence {
  const { key } = settings
  const queue = queueOf(seam, key)
  const handover = takeOver(seam, key)
  const status = createStatus(seam.report)
  const [flushes, clears]: [Waiter[], Waiter[]] = [[], []]
  /** Events for a chart that the store is too busy to spawn yet. */
  const early: PersistEvent[] = []
  let actor: AnyActorRef | undefined
  let isStopped = false
  /** A flush waits for these, which may end a block. */
  let clearsLeft = 0
  /** The link's count of changes at the last call of `clear`. */
  let clearMark = 0

  function send(type: PersistEvent['type']): void {
    if (isStopped) return
    if (!actor) early.push({ type })
    else if (isActive(actor)) actor.send({ type })
  }

  function publish(): void {
    if (!link.isLoaded()) return
    status.publish()
    if (status.block && !clearsLeft) settle(flushes, status.block)
  }

  const page = watchPage(key, (event) => {
    if (event !== 'look') saver.setPresence(PRESENCE[event])
    send(event)
  })
  const link = createLink(seam, settings, handover?.opening, {
    onChange() {
      page.setAlert(true)
      send('change')
    },
    onReset(state) {
      page.setAlert(true)
      saver.noteReset(state)
      if (status.block) saver.announceReset()
      else send('flush')
    },
  })

  const saver = createSaver(link, settings, {
    clock: seam.clock,
    storage: () => settings.storage ?? defaultStorage(),
    isBlocked: () => !!status.block,
    isStopped: () => isStopped,
    block(error) {
      status.block = { error }
      seam.report(error)
      send('block')
      publish()
    },
    report: status.noteProblem,
    send,
  })

  /** Queues a job for those who wait now. The job returns what kept it from its end, if anything. */
  function enqueue(waiting: Waiter[], job: (isAwaited: boolean) => Steps<Failure | void>): void {
    const waiters = waiting.splice(0)
    let failure: Failure | undefined
    function* steps(): Steps {
      const earlier = status.problem
      try {
        failure = (yield* job(waiters.length > 0)) ?? undefined
        if (status.problem === earlier) status.problem = undefined
      } catch (error) {
        failure = { error }
        status.noteProblem(error)
      }
    }
    queue(steps(), () => {
      if (!link.hasUnsaved()) page.setAlert(false)
      settle(waiters, failure)
      send('done')
      publish()
    })
  }

  function* save(isAwaited: boolean): Steps<Failure | undefined> {
    if (status.block) return status.block
    yield* saver.save(isAwaited)
    if (!status.block) status.noteLoss(link.loss())
    return status.block
  }

  function* clear(): Steps {
    yield* saver.clear(clearMark)
    status.block = undefined
  }

  function* look(): Steps {
    try {
      if (settings.sync && !isStopped) yield* saver.look()
    } catch (error) {
      if (!status.block) status.noteProblem(error)
    }
    if (settings.sync && saver.isBehind()) send('change')
  }

  function hurry(): void {
    if (isStopped || status.block || !link.isLoaded()) return
    if (seam.state.past || clearsLeft ? saver.isBehind() : saver.hurry()) send('flush')
  }

  const jobs: Record<PersistJob['type'], () => void> = {
    save: () => enqueue(flushes, save),
    clear: () => enqueue(clears, clear),
    look: () => queue(look(), publish),
    hurry,
    hurryNext: () => void Promise.resolve().then(hurry),
  }

  function saveLast(): void {
    if (!link.isLoaded()) return settle(flushes, { error: cancellation('flush', 'stopped') })
    const isDue = !status.block && (saver.isBehind() || saver.mayBeOverwritten())
    if (flushes.length || isDue) enqueue(flushes, save)
    else status.noteLoss(link.loss())
  }

  function stop(): void {
    if (isStopped) return
    isStopped = true
    page.stop()
    unlisten()
    const unsaved = link.isLoaded() ? saver.unsaved : () => handover?.unsaved()
    const opening = link.detach()
    handOver(seam, key, { opening, unsaved })
    if (opening.reset) enqueue([], saver.finishReset)
    if (clears.length) enqueue(clears, clear)
    saver.setPresence('hidden')
    saveLast()
    queue(undefined, saver.close)
    if (actor) seam.dismiss(actor)
    status.end()
  }

  const unlisten = seam.listen(({ type }) => {
    if (type === 'stop') stop()
    else if (type === 'resume') send('resume')
  })

  function adopt(child: AnyActorRef): void {
    actor = child
    child.on('*', ({ type }: PersistJob) => isStopped || jobs[type]())
    if (isStopped) seam.dismiss(child)
    else for (const event of early.splice(0)) child.send(event)
  }

  function load(): void {
    if (isStopped) return
    run(saver.load(handover?.unsaved()), () => {
      if (isStopped) return
      send('done')
      // Messages may have come during the read.
      if (saver.hasMail()) send('look')
      publish()
    })
  }

  if (seam.stopped) stop()
  else {
    const driver: PersistDriver = {
      isBlocked: () => !!status.block,
      isRewound: () => !!seam.state.past,
    }
    // If the store is busy, the chart starts later, but the read must not.
    seam.spawn(`persist (${key})`, persistMachine, adopt, driver)
    // After the queue but outside it: a read that is abandoned must hold up no one.
    queue(undefined, load)
  }

  return {
    ready: status.ready,
    getSnapshot: status.getSnapshot,
    subscribe: status.subscribe,
    stop,
    flush() {
      const promise = wait(flushes)
      if (isStopped) saveLast()
      else if (status.block) publish()
      else if (seam.state.past && link.isLoaded() && !saver.isBehind()) settle(flushes, undefined)
      if (flushes.length) send('flush')
      return promise
    },
    clear() {
      // What these waited to have saved is about to be removed.
      clears.push(...flushes.splice(0))
      clearsLeft++
      clears.push(() => clearsLeft--)
      const promise = wait(clears)
      link.collect()
      clearMark = link.changes()
      if (isStopped) enqueue(clears, clear)
      else send('clear')
      return promise
    },
  }
}
