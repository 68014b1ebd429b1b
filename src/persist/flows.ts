import type { AnyActor, AnyStateMachine } from 'xstate'
import { childrenOf } from '../engine/lineage'
import { isMachine } from '../engine/logic'
import { isActive } from '../engine/stopping'
import { show, TideError } from '../errors'
import { hasFires, resumeFlow } from '../seam'
import type { ModuleView, Seam, StoreEvent } from '../seam'
import { decode, encode } from './codec'
import { buildRecord } from './records'
import type { Records } from './records'
import { withMarkers } from './references'
import { prepare } from './restore'
import type { Start } from './restore'
import { capture } from './snapshot'
import type { FlowSnapshot } from './snapshot'
import { messageOf } from './walk'

/** Follows one machine module, and keeps its last snapshot with no request running. */
export interface FlowKeeper {
  name: string
  /** Whether the user has worked with the flow, or it has resumed: then what is saved is older. */
  isCurrent: boolean
  hear(event: StoreEvent): void
  /** Starts the machine anew from what `saved` gives: now or, if the module is lazy, once it is there. */
  resume(saved: () => string | undefined): void
  /** The encoded snapshot, if the flow has moved since the last call. */
  take(): string | undefined
  stop(): void
}

interface Host {
  seam: Seam
  records: Records
  onChange(): void
}

export function keepFlow(module: ModuleView, { seam, records, onChange }: Host): FlowKeeper {
  const { name } = module
  const heard = new WeakSet<object>()
  const watched = new WeakSet<object>()
  let actor: AnyActor | undefined
  let atRest: FlowSnapshot | undefined
  let lastText: string | undefined
  let lastProblem: string | undefined
  let forgetResume: (() => void) | undefined
  let isStopped = false
  let isLookDue = false
  // A machine that has only started has nothing to save, and must not undo another tab's progress.
  let hasMoved = false
  let isStartExpected = true

  function complain(what: string, cause: unknown): void {
    const message = `The flow ${show(name)} ${what}: ${messageOf(cause)}`
    if (message !== lastProblem) seam.report(new TideError('bad-data', message, { cause }))
    lastProblem = message
  }

  function watch(machine: AnyActor, isQuiet: boolean): void {
    // A crash is the store's to report.
    if (!watched.has(machine)) machine.subscribe({ next: onSnapshot, error() {} })
    watched.add(machine)
    for (const child of childrenOf(machine.getSnapshot())) {
      if (!isActive(child) && isQuiet) heard.add(child)
      else if (isActive(child) && isMachine(child.logic)) watch(child, isQuiet)
    }
  }

  /** `isQuiet`: no actor is at work, so every mailbox is empty. */
  function look(isQuiet: boolean): void {
    if (!actor || isStopped || actor !== module.actor) return
    watch(actor, isQuiet)
    try {
      const snapshot = capture(actor, heard)
      const isNew = snapshot && hasMoved
      atRest = snapshot ?? atRest
      if (isNew) onChange()
    } catch (error) {
      complain('cannot be saved', error)
    }
    if (isQuiet || isLookDue) return
    isLookDue = true
    void Promise.resolve().then(() => {
      isLookDue = false
      look(true)
    })
  }

  function onSnapshot(): void {
    if (isStopped || actor !== module.actor) return
    hasMoved = true
    // Also if a request has begun: the step before it may not be saved yet.
    onChange()
    look(false)
  }

  function follow(): void {
    if (!module.actor || module.actor === actor) return
    if (!isMachine(module.content))
      return complain('cannot be saved', new Error('it is no machine.'))
    // Every reference in a running system is an Actor.
    actor = module.actor as AnyActor
    hasMoved ||= !isStartExpected
    isStartExpected = false
    look(false)
  }

  /** A snapshot that does not fit is dropped: the machine's next one takes its place. */
  function orDrop<Result>(attempt: () => Result): Result | undefined {
    try {
      return attempt()
    } catch (error) {
      complain('starts anew, because its saved snapshot does not fit', error)
      hasMoved = true
      onChange()
    }
  }

  function toStart(machine: AnyStateMachine, text: string | undefined): Start | undefined {
    if (text === undefined) return undefined
    lastText = text
    return orDrop(() => {
      const saved = decode(JSON.parse(text), (type, fields) => buildRecord(type, fields, records))
      // Any other shape makes `prepare` throw.
      return prepare(machine, saved as FlowSnapshot)
    })
  }

  const keeper: FlowKeeper = {
    name,
    isCurrent: false,
    hear(event) {
      if (event.type === 'module' && event.module === module) follow()
      else if (event.type === 'end' && event.call.name.startsWith(`${name}.`)) {
        const { isService, outcome } = event.call
        keeper.isCurrent ||= !isService && outcome?.status === 'success'
      } else if (event.type === 'reset') {
        forgetResume?.()
        atRest = lastText = undefined
        hasMoved = false
        isStartExpected = true
      }
    },
    resume(saved) {
      const { content } = module
      if (keeper.isCurrent || hasFires(module)) return
      const start = isMachine(content) ? toStart(content, saved()) : undefined
      if (content && !start) return
      forgetResume = resumeFlow(seam, module, (machine, scope) => {
        keeper.isCurrent = isStartExpected = true
        atRest = undefined
        hasMoved = false
        return orDrop(() => (start ?? toStart(machine, saved()))?.(scope))
      })
    },
    take() {
      if (!hasMoved || !atRest) return undefined
      try {
        // Spelled as an item's reader spells it, so that the two can be compared.
        const text = JSON.stringify(JSON.parse(encode(withMarkers(atRest), records)))
        return text === lastText ? undefined : (lastText = text)
      } catch (error) {
        complain('cannot be saved', error)
      }
    },
    stop() {
      isStopped = true
      forgetResume?.()
    },
  }
  follow()
  return keeper
}
