import type { AnyActor, AnyStateMachine } from 'xstate'
import { isMachine } from '../../engine/logic'
import { show, TideError } from '../../errors'
import { hasFires, hasMoved, isKeyed, resetFlow, resumeFlow } from '../../seam'
import type { ModuleView } from '../../seam'
import { follow } from './follower'
import type { Follower } from './follower'
import { UNFIT } from './keeper'
import type { Keeper, KeeperHost, Writer } from './keeper'
import { plan } from './plan'
import type { Plan } from './plan'
import { beginsWithRequest, isOneShot } from './requests'
import { restore } from './restore'
import type { FlowSnapshot } from './snapshot'

/** Keeps a flow with one actor, in the entry of its name. */
export function keepSingle(module: ModuleView, host: KeeperHost): Keeper {
  const { seam, name, memory, complain } = host
  let follower: Follower | undefined
  let forgetResume: (() => void) | undefined
  /** What is saved must go, even if there is no snapshot to take its place. */
  let isVoid = false
  /** A machine that has only started has nothing to save, and must not undo another tab's progress. */
  let isStartExpected = true
  let isRead = false

  function write(): ReturnType<Writer> {
    const [isForced, otherwise] = [isVoid, isVoid ? undefined : null]
    isVoid = false
    try {
      return follower?.write(isForced) ?? otherwise
    } catch (error) {
      complain('cannot be saved', error)
      return otherwise
    }
  }

  function replaceSaved(): void {
    isVoid = true
    host.change(name, write)
  }

  /** Saves a flow that has done something and has no entry, though no step has shown a change. */
  function saveFirstSteps(): void {
    const { content } = module
    const hasBegun = hasMoved(module) || (isMachine(content) && beginsWithRequest(content))
    if (follower && hasBegun && !host.saved().has(name)) replaceSaved()
  }

  function followActor(): void {
    const { actor, content } = module
    if (!actor || actor === follower?.actor || isKeyed(module)) return
    if (!isMachine(content)) return complain('cannot be saved: it is no machine.')
    follower?.stop()
    function onMove(): void {
      if (module.actor !== actor) return
      host.change(name, write)
      // The request may carry a key that the flow made as it started.
      if (follower?.requests().length) saveFirstSteps()
    }
    // Every reference in a running system is an Actor.
    follower = follow(actor as AnyActor, host, onMove)
    if (isStartExpected) follower.noteStart()
    else replaceSaved()
    isStartExpected = false
  }

  function forget(): void {
    forgetResume?.()
    follower?.stop()
    follower = undefined
    isVoid = false
    isStartExpected = true
  }

  function orDrop<Result>(attempt: () => Result): Result | undefined {
    try {
      return attempt()
    } catch (error) {
      complain(UNFIT, error)
      replaceSaved()
    }
  }

  function planFor(machine: AnyStateMachine): Plan | undefined {
    const text = host.saved().get(name)
    if (text !== undefined) return orDrop(() => plan(machine, host.decode(text) as FlowSnapshot))
  }

  function checkStart(machine: AnyStateMachine): void {
    const isAtWork = !hasFires(module) && follower?.requests().some(({ logic }) => isOneShot(logic))
    if (!isAtWork && !beginsWithRequest(machine)) return
    const message = `The flow ${show(name)} begins with a request, which each reload sends again before persist can resume it. Make it a lazy module, such as () => import(…), and load it once persist is ready.`
    seam.report(new TideError('bad-option', message))
  }

  followActor()
  const { content: atHand } = module
  if (!memory.isChecked && isMachine(atHand) && !isKeyed(module)) checkStart(atHand)
  memory.isChecked = true

  return {
    hear(event) {
      if (event.type === 'module' && event.module === module) {
        followActor()
        saveFirstSteps()
      } else if (event.type === 'end' && event.call.name.startsWith(`${name}.`)) {
        if (event.call.isService || event.call.outcome?.status !== 'success') return
        memory.isCurrent = true
        follower?.noteFire()
        // It will not resume, so what is saved must give way, also to its first step.
        if (follower && !isRead) replaceSaved()
      } else if (event.type === 'reset') forget()
    },
    resume() {
      const { content } = module
      isRead = true
      saveFirstSteps()
      if (memory.isCurrent || hasFires(module) || isKeyed(module)) return
      const ready = isMachine(content) ? planFor(content) : undefined
      if (content && !ready) return
      forgetResume = resumeFlow(seam, module, (machine, scope, input) => {
        memory.isCurrent = isStartExpected = true
        const found = ready ?? planFor(machine)
        if (!found) return
        // What the replaced actor did is no reason to save.
        isVoid = false
        host.change(name)
        return orDrop(() => restore(found, scope, input, host))
      })
    },
    restart(key) {
      if (key !== undefined && !follower) return
      memory.isCurrent = true
      forgetResume?.()
      if (!module.content) replaceSaved()
    },
    drop(entry) {
      // Nothing that the user has done calls for another request.
      if (entry !== name || !follower || beginsWithRequest(follower.actor.logic)) return
      forget()
      resetFlow(seam, module)
    },
    stop() {
      follower?.stop(true)
      forgetResume?.()
    },
  }
}
