import type { AnyActorRef, AnyEventObject, InspectionEvent } from 'xstate'
import { snapshotOf } from './lineage'

/** An event on its way to an actor. */
export interface Sent {
  from: AnyActorRef | undefined
  to: AnyActorRef
  event: AnyEventObject
}

export interface StepHooks<Step> {
  /** Called as an event is sent. Gives nothing for an actor that is not to be followed. */
  describe(sent: Sent): Step | undefined
  begin(step: Step): void
  end(step: Step): void
}

export interface Steps<Step> {
  /** Takes every inspection event of a system. */
  hear(inspected: InspectionEvent): void
  /** The innermost step that the running code is part of. */
  current(): Step | undefined
}

/**
 * Tells which event an actor is taking. XState announces an event as it is sent, even to a busy
 * actor, and a snapshot when the actor has taken it. So the mailboxes are kept here a second time.
 */
export function followSteps<Step>(hooks: StepHooks<Step>): Steps<Step> {
  const mailboxes = new WeakMap<AnyActorRef, { event: AnyEventObject; step: Step }[]>()
  /** Outermost first. */
  const taking = new Map<AnyActorRef, Step>()
  let isSweepDue = false

  function begin(actor: AnyActorRef, step: Step): void {
    taking.set(actor, step)
    hooks.begin(step)
    if (isSweepDue) return
    isSweepDue = true
    // No step outlasts the running code, but no snapshot is heard after a crash, or by an
    // inspector that has left in the middle.
    void Promise.resolve().then(() => {
      isSweepDue = false
      for (const left of taking.keys()) {
        mailboxes.delete(left)
        end(left)
      }
    })
  }

  function end(actor: AnyActorRef): void {
    const step = taking.get(actor)
    if (taking.delete(actor)) hooks.end(step!)
  }

  function post(sent: Sent): void {
    const { to, event } = sent
    const isStart = event.type === 'xstate.init'
    const step = isStart || snapshotOf(to)?.status === 'active' ? hooks.describe(sent) : undefined
    if (!step) return
    const mailbox = mailboxes.get(to) ?? []
    mailboxes.set(to, mailbox)
    // What was sent before the start waits for it.
    if (isStart) mailbox.unshift({ event, step })
    else mailbox.push({ event, step })
    if (isStart || mailbox.length === 1) begin(to, step)
  }

  function finish(actor: AnyActorRef, event: AnyEventObject, isActive: boolean): void {
    const mailbox = mailboxes.get(actor)
    if (!mailbox || (isActive && mailbox[0]?.event !== event)) return
    mailbox.splice(0, isActive ? 1 : mailbox.length)
    end(actor)
    if (mailbox[0]) begin(actor, mailbox[0].step)
    else mailboxes.delete(actor)
  }

  return {
    hear(inspected) {
      // Every reference in a running system is an actor.
      const actor = inspected.actorRef as AnyActorRef
      if (inspected.type === '@xstate.event') {
        const from = inspected.sourceRef as AnyActorRef | undefined
        post({ from, to: actor, event: inspected.event })
      } else if (inspected.type === '@xstate.snapshot') {
        finish(actor, inspected.event, inspected.snapshot.status === 'active')
      }
    },
    current: () => [...taking].findLast(([actor]) => snapshotOf(actor)?.status !== 'error')?.[1],
  }
}
