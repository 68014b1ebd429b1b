import type { AnyStateMachine } from 'xstate'
import { createCallMachine } from '../../machines/call'
import type { CallInput } from '../../machines/call'
import { wrapMachine } from '../engine/logic'

/**
 * The chart of a call, with a short cut for the usual one, which never waits and succeeds at its
 * first attempt. That call is given the two snapshots that the chart would reach, without the steps
 * that lead there. Whatever else happens to it goes through the chart.
 */
export function createCallLogic(): AnyStateMachine {
  const chart: AnyStateMachine = createCallMachine()
  const running = chart.resolveState({ value: 'running', context: {} })
  const succeeded = chart.resolveState({ value: 'succeeded', context: {} })

  return wrapMachine(chart, {
    getInitialSnapshot(scope, input: CallInput) {
      const { concurrency, debounce, timeout, driver } = input
      if (debounce !== undefined || !driver.mayRun()) return chart.getInitialSnapshot(scope, input)
      // The entry actions of `running`.
      scope.defer(() => {
        driver.startTimer('timeout', timeout)
        driver.startAttempt()
      })
      const context = { concurrency, debounce, timeout, driver, attempt: 1, isPrompt: true }
      return { ...running, context }
    },
    transition(snapshot, event, scope) {
      const { context } = snapshot
      const isUsual = event.type === 'success' && context.isPrompt && context.attempt === 1
      if (!isUsual) return chart.transition(snapshot, event, scope)
      context.driver.stopTimer()
      return { ...succeeded, context }
    },
  })
}
