import { commit, storeMachine } from '../../machines/store'
import { wrapMachine } from '../engine/logic'

/**
 * The store's chart, with a short cut. In each of its states a write only assigns, and XState's
 * search for that transition would cost several times as much as all the rest of the write.
 */
export const rootLogic = wrapMachine(storeMachine, {
  getInitialSnapshot: storeMachine.getInitialSnapshot,
  transition: (snapshot, event, scope) =>
    event.type === 'tide.write'
      ? { ...snapshot, context: commit(snapshot.context, event) }
      : storeMachine.transition(snapshot, event, scope),
}) as typeof storeMachine
