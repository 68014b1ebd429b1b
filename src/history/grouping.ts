import { startTimer } from '../engine/clock'
import { fireInTransition, isInsideFire } from '../seam'
import type { AttemptView, CallView, Seam, StoreEvent } from '../seam'
import type { Write } from '../state/state'
import type { StepId } from './timeline'

/** The writes and calls of one step. It takes its calls' writes while one of them is unfinished. */
interface Group {
  unfinished: number
  /** An answer to something that is no step, such as an undo or loaded data, is none either. */
  isSilent?: boolean
  /** The call that began it, until its key is known, which decides what it coalesces with. */
  opener?: CallView
  /** The step of the earlier group that this one goes on with. */
  step?: StepId
}

/** The outermost write or batch that is under way, or was last. */
interface Turn {
  number: number
  group: Group
  cause?: AttemptView
  isReset?: boolean
  /** Whether it has a write that is part of a step. */
  hasStep?: boolean
}

/** Where a write belongs. */
export interface Origin {
  step: StepId
  /** The attempt whose write this one answers, if it is a subscriber's. */
  cause: AttemptView | undefined
}

/** Decides which writes make one step. */
export interface Grouping {
  /** Must be given every event of the store. Returns the origin of a write that is part of a step. */
  follow(event: StoreEvent): Origin | undefined
  /** Ends the coalescing of calls, except that of `spare`. */
  separate(spare?: StepId): void
}

export function createGrouping(seam: Seam, coalesce: number): Grouping {
  const { clock } = seam
  const { notifier } = seam.state
  const groups = new WeakMap<CallView, Group>()
  /** The last step of each action and key, for as long as the next call would merge with it. */
  const recent = new Map<string, { step: StepId; stopTimer(): void }>()
  /** The last outermost write or batch that had a group. */
  let turn: Turn | undefined
  /** The group of the handler that was last started. */
  let firing: Group | undefined

  // Outside any batch, this makes a turn of its own, which nothing else will share.
  const turnNow = (): number => notifier.batch(() => notifier.turn)

  function openGroupOf(call: CallView | undefined): Group | undefined {
    const group = call && groups.get(call)
    return group?.unfinished || call?.isQuery ? group : undefined
  }

  /** The group of the batch, transition or handler that is running. */
  function surroundingGroup(): Group | undefined {
    if (turn?.number === turnNow()) {
      // What follows an undo in its batch is the app's own; what subscribers write is an answer.
      if (!turn.group.isSilent || notifier.round || turn.isReset) return turn.group
    }
    return openGroupOf(fireInTransition(seam)) ?? (isInsideFire(seam) ? firing : undefined)
  }

  function enterTurn(group: Group, cause?: AttemptView): void {
    // Subscribers answer the turn; they do not change whose it is.
    if (notifier.round && turn?.number === notifier.turn) return
    const number = turnNow()
    turn = { ...(turn?.number === number && turn), number, group, cause }
  }

  const enterSilence = (): void => enterTurn({ unfinished: 0, isSilent: true })

  function forget(id: string): void {
    recent.get(id)?.stopTimer()
    recent.delete(id)
  }

  /** A call has its key by the time that it waits, runs or ends. */
  function coalesceGroup(group: Group | undefined): void {
    if (!group?.opener) return
    const { name, key } = group.opener
    group.opener = undefined
    if (!coalesce || group.isSilent) return
    const id = JSON.stringify([name, key])
    const step = (group.step = recent.get(id)?.step ?? {})
    forget(id)
    const note = { kind: 'forget', name, key } as const
    recent.set(id, { step, stopTimer: startTimer(clock, coalesce, () => recent.delete(id), note) })
  }

  /** A query's answer is no step, even if a step has fired the query. */
  function silence(call: CallView): void {
    const group = groups.get(call)
    if (!group || group.isSilent) return
    if (group.opener === call && group.unfinished === 1) {
      group.isSilent = true
    } else {
      group.unfinished--
      groups.set(call, { unfinished: 1, isSilent: true })
    }
  }

  function begin(call: CallView): void {
    const group = openGroupOf(call.parent) ?? surroundingGroup() ?? { unfinished: 0, opener: call }
    group.unfinished++
    groups.set(call, group)
    enterTurn(group, turn?.number === turnNow() ? turn.cause : undefined)
    firing = group
    if (call.isQuery) silence(call)
  }

  function originOf({ kind, author }: Write<AttemptView>): Origin | undefined {
    if (kind !== 'set' && kind !== 'remove') {
      // A fire that supersedes an optimistic call does not split its batch.
      if (kind !== 'rollback' || turn?.number !== notifier.turn) enterSilence()
      if (kind === 'reset') turn!.isReset = true
      return undefined
    }
    const group = openGroupOf(author?.call) ?? surroundingGroup() ?? { unfinished: 0 }
    // A query that answers at once does not split the batch that fired it.
    if (!group.isSilent || turn?.number !== turnNow() || !turn.hasStep) enterTurn(group, author)
    if (group.isSilent) return undefined
    turn!.hasStep = true
    coalesceGroup(group)
    return { step: group.step ?? group, cause: notifier.round ? turn!.cause : undefined }
  }

  seam.calls.unfinished.forEach(begin)
  return {
    follow(event) {
      if (event.type === 'write') return originOf(event)
      if (event.type === 'call') begin(event.call)
      else if (event.type === 'resume') enterSilence()
      else if (event.type === 'wait' || event.type === 'attempt' || event.type === 'end') {
        const { type, call } = event
        // A handler that makes a query run again goes on as its own step.
        if (type === 'attempt' && !(call.isQuery && firing?.unfinished)) firing = groups.get(call)
        if (call.isQuery) silence(call)
        const group = groups.get(call)
        coalesceGroup(group)
        if (group && type === 'end') group.unfinished--
      }
    },
    separate(spare) {
      for (const [id, { step }] of recent) if (step !== spare) forget(id)
    },
  }
}
