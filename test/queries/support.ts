import { action, query } from 'tide-machine'
import { manual, setUp, tick } from '../support/helpers'

/**
 * A store with the query `q.load`, a second one `q.other`, and the rollback action `q.change`, all
 * of whose runs the test ends by hand. A query writes its answer to `path(data)`.
 */
export function withQuery(options = {}, { state = {}, path = () => ['post'], ...rest } = {}) {
  function byHand(settings) {
    const { handler, runs } = manual()
    const load = query(settings, async (data, context) => {
      const answer = await handler(data, context)
      context.set(path(data), answer)
      return answer
    })
    return { load, runs }
  }
  const [first, second] = [byHand(options), byHand({})]
  const changes = manual((write, context) => write(context))
  const change = action({ rollback: true }, changes.handler)
  const actions = { q: { load: first.load, other: second.load, change } }
  const store = setUp({ state, actions, ...rest })
  return {
    ...store,
    requests: first.runs,
    others: second.runs,
    /** Begins an optimistic call that sets the path. */
    change(at, value) {
      store.tide.fire('q.change', ({ set }) => set(at, value))
      const run = changes.runs.at(-1)
      return {
        succeed: () => (run.resolve(), tick()),
        fail: () => (run.reject(new Error('refused')), tick()),
      }
    },
    /** Answers the latest request. */
    answer: (value) => (first.runs.at(-1).resolve(value), tick()),
    refuse: (error = new Error('500')) => (first.runs.at(-1).reject(error), tick()),
  }
}
