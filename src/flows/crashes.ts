import type { AnyStateMachine } from 'xstate'
import { takenSystemId } from '../engine/crash'
import { show, TideError } from '../errors'

/** Whether an error at the machine's start may come from reading an input that it was not given. */
function readsInput({ config }: AnyStateMachine, error: unknown): boolean {
  if (typeof config.context === 'function' && /\binput\b/.test(`${config.context}`)) return true
  return error instanceof TypeError && error.message.includes('undefined')
}

/** What a machine's crash is reported as: the error itself, unless the store knows a remedy. */
export function explainCrash(
  name: string,
  machine: AnyStateMachine,
  error: unknown,
  lacksInput: boolean,
): unknown {
  const remedy = takenSystemId(error)
    ? 'All modules and instances share one XState system. Give each its own systemId.'
    : lacksInput && readsInput(machine, error) && 'If it needs input, use flow(machine, { input }).'
  if (!remedy || error instanceof TideError) return error
  const detail = error instanceof Error ? error.message : show(error)
  return new TideError('bad-option', `${show(name)} crashed (${detail}). ${remedy}`, {
    cause: error,
  })
}
