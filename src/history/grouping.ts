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
  /** The last call of each action, for as long as the next one would merge with it. */
  const recent = new Map<string, { group: Group; stopTimer(): void }>()
  /** The last outermost write or batch that had a group. */
  let turn: { number: number; group: Group; cause?: AttemptView; isReset?: boolean } | undefined
  /** The group of the handler that was last started. */
  let firing: Group | undefined

  // Outside any batch, this makes a turn of its own, which nothing else will share.
  const turnNow = (): number => notifier.batch(() => notifier.turn)

  function openGroupOf(call: CallView | undefined): Group | undefined {
    const group = call && groups.get(call)
    return group?.unfinished ? group : undefined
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
    const isReset = turn?.number === number && turn.isReset
    turn = { number, group, cause, isReset }
  }

  const enterSilence = (): void => enterTurn({ unfinished: 0, isSilent: true })

  function forget(name: string): void {
    recent.get(name)?.stopTimer()
    recent.delete(name)
  }

  function coalescedGroup({ name }: CallView): Group {
    const group = recent.get(name)?.group ?? { unfinished: 0 }
    if (!coalesce) return group
    forget(name)
    const stopTimer = startTimer(clock, coalesce, () => recent.delete(name), {
      kind: 'forget',
      name,
    })
    recent.set(name, { group, stopTimer })
    return group
  }

  function begin(call: CallView): void {
    const group = openGroupOf(call.parent) ?? surroundingGroup() ?? coalescedGroup(call)
    group.unfinished++
    groups.set(call, group)
    enterTurn(group, turn?.number === turnNow() ? turn.cause : undefined)
    firing = group
  }

  function originOf({ kind, author }: Write<AttemptView>): Origin | undefined {
    if (kind !== 'set' && kind !== 'remove') {
      // A fire that supersedes an optimistic call does not split its batch.
      if (kind !== 'rollback' || turn?.number !== notifier.turn) enterSilence()
      if (kind === 'reset') turn!.isReset = true
      return undefined
    }
    const group = openGroupOf(author?.call) ?? surroundingGroup() ?? { unfinished: 0 }
    enterTurn(group, author)
    if (group.isSilent) return undefined
    return { step: group, cause: notifier.round ? turn!.cause : undefined }
  }

  seam.calls.unfinished.forEach(begin)
  return {
    follow(event) {
      if (event.type === 'write') return originOf(event)
      if (event.type === 'call') begin(event.call)
      else if (event.type === 'resume') enterSilence()
      else if (event.type === 'attempt') firing = groups.get(event.call)
      else if (event.type === 'end') {
        const group = groups.get(event.call)
        if (group) group.unfinished--
      }
    },
    separate(spare) {
      for (const [name, { group }] of recent) if (group !== spare) forget(name)
    },
  }
}
