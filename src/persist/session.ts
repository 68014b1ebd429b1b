import type { AnyActorRef } from 'xstate'
import { persistMachine } from '../../machines/persist'
import type { PersistDriver, PersistEvent } from '../../machines/persist'
import { isActive } from '../engine/stopping'
import { cancellation } from '../errors'
import type { Seam } from '../seam'
import { handOver, queueOf, takeOver } from './handover'
import { run } from './jobs'
import type { Steps } from './jobs'
import { createLink } from './link'
import type { Settings } from './options'
import { createSaver } from './saver'
import { createStatus } from './status'
import type { PersistSnapshot } from './status'
import { watchPage } from './tabs'
import type { PageEvent } from './tabs'
import { settle, wait } from './waiters'
import type { Failure, Waiter } from './waiters'
import { messageOf } from './walk'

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
  let phase: 'new' | 'reading' | 'loaded' = 'new'
  let isStopped = false
  let isLeaving = false
  /** A flush waits for these, which may end a block. */
  let clearsLeft = 0
  let blockedBy: Failure | undefined
  let problem: Failure | undefined

  function send(type: PersistEvent['type']): void {
    if (isStopped) return
    if (!actor) early.push({ type })
    else if (isActive(actor)) actor.send({ type })
  }

  function publish(): void {
    if (phase !== 'loaded') return
    status.publish({
      status: blockedBy ? 'blocked' : 'ready',
      error: (blockedBy ?? problem)?.error,
    })
    if (blockedBy && !clearsLeft) settle(flushes, blockedBy)
  }

  function report(error: unknown): void {
    // An app that shows the error by a write would otherwise have saves fail for ever.
    if (problem && messageOf(problem.error) === messageOf(error)) {
      problem = { error: problem.error }
      return
    }
    problem = { error }
    seam.report(error)
  }

  const page = watchPage(onPage)
  const link = createLink(seam, settings, handover?.opening, {
    onChange() {
      page.setAlert(true)
      send('change')
      // No timer of a leaving page fires. Not at once, because a write is under way.
      if (isLeaving) void Promise.resolve().then(saveInHaste)
    },
    onReset() {
      page.setAlert(true)
      saver.noteReset()
      if (blockedBy) saver.announce()
      else send('flush')
    },
  })

  const saver = createSaver(link, settings, {
    isBlocked: () => !!blockedBy,
    isStopped: () => isStopped,
    block(error) {
      blockedBy = { error }
      seam.report(error)
      send('block')
      publish()
    },
    report,
    schedule: (when) => send(when === 'now' ? 'flush' : 'change'),
  })

  /** Queues a job for those who wait now. The job returns what kept it from its end, if anything. */
  function enqueue(waiting: Waiter[], job: (isAwaited: boolean) => Steps<Failure | void>): void {
    const waiters = waiting.splice(0)
    let failure: Failure | undefined
    function* steps(): Steps {
      const earlier = problem
      try {
        failure = (yield* job(waiters.length > 0)) ?? undefined
        if (problem === earlier) problem = undefined
      } catch (error) {
        failure = { error }
        report(error)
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
    if (!blockedBy) yield* saver.save(isAwaited)
    return blockedBy
  }

  function* clear(): Steps {
    yield* saver.clear()
    blockedBy = undefined
  }

  /** Before a clear. The other tabs must still hear of it, above all of a reset. */
  function giveUpUnsaved(): void {
    saver.announce()
    link.strip()
  }

  function load(): void {
    if (phase !== 'new') return
    phase = 'reading'
    // After the queue but outside it: a read that is abandoned must hold up no one.
    queue(undefined, () => {
      if (isStopped) return
      run(saver.load(handover?.unsavedText()), () => {
        if (isStopped) return
        phase = 'loaded'
        // Only a change made after the clear is a reason to save again.
        if (clearsLeft && !link.isStale()) link.collect()
        if (clearsLeft) giveUpUnsaved()
        send('done')
        publish()
      })
    })
  }

  function saveInHaste(): void {
    if (isStopped || blockedBy || phase !== 'loaded' || !saver.isBehind()) return
    saver.hurry()
    send('flush')
  }

  function onPage(event: PageEvent): void {
    if (event !== 'hidden') isLeaving = event === 'leaving'
    if (event !== 'shown') saveInHaste()
    // A page that was asleep may have missed what other tabs said.
    else if (settings.sync) send('flush')
  }

  function saveLast(): void {
    if (!link.isLoaded()) settle(flushes, { error: cancellation('flush', 'stopped') })
    else if (flushes.length || (!blockedBy && saver.isBehind())) enqueue(flushes, save)
  }

  function stop(): void {
    if (isStopped) return
    isStopped = true
    page.stop()
    unlisten()
    const unsavedText = link.isLoaded() ? saver.unsavedText : () => handover?.unsavedText()
    const opening = link.detach()
    handOver(seam, key, { opening, unsavedText })
    if (opening.reset) enqueue([], saver.finishReset)
    if (clears.length) enqueue(clears, clear)
    saveLast()
    queue(undefined, saver.close)
    if (actor) seam.dismiss(actor)
    status.end()
  }

  const unlisten = seam.listen(({ type }) => {
    if (type === 'stop') stop()
    else if (type === 'resume') send('resume')
  })

  const driver: PersistDriver = {
    load,
    save: () => isStopped || enqueue(flushes, save),
    clear: () => isStopped || enqueue(clears, clear),
    isBlocked: () => !!blockedBy,
    isRewound: () => !!seam.state.past,
  }

  function adopt(child: AnyActorRef): void {
    actor = child
    if (isStopped) seam.dismiss(child)
    else for (const event of early.splice(0)) child.send(event)
  }

  if (seam.stopped) stop()
  else {
    seam.spawn(`persist (${key})`, persistMachine, adopt, driver)
    send('load')
    // If the store is busy, the chart starts later, but the read must not.
    load()
  }

  return {
    ready: status.ready,
    getSnapshot: status.getSnapshot,
    subscribe: status.subscribe,
    stop,
    flush() {
      const promise = wait(flushes)
      if (isStopped) saveLast()
      else if (blockedBy) publish()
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
      giveUpUnsaved()
      if (isStopped) enqueue(clears, clear)
      else send('clear')
      return promise
    },
  }
}
