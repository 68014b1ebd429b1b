import { explore } from 'tide-machine/testing'
import { expect, test } from 'vitest'
import { findWaters } from '../../stories/search/server'
import { createSearchTide } from '../../stories/search/tide'

test('the search shows the last text’s results or its failure, and never an older one’s', async () => {
  const { runs } = await explore(
    ({ clock, remote }) => {
      const tide = createSearchTide({ clock, api: remote({ findWaters }) })
      const type = (text) => () => {
        tide.set('text', text)
        tide.fire('search.find', text)
      }
      let shown = null
      return {
        tide,
        steps: [type('ba'), type(''), type('bay')],
        always() {
          const { text, results } = tide.get()
          if (results !== shown) expect((shown = results)?.query ?? '').toBe(text)
        },
        atRest() {
          if (tide.status('search.find').status === 'error') return
          expect(tide.get('results')).toEqual({ query: 'bay', names: findWaters('bay') })
        },
      }
    },
    { failures: 1, runs: 500 },
  )
  expect(runs).toBe(500)
})
