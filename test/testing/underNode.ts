// explore.test.ts bundles this and runs it with Node's own runner.
import assert from 'node:assert/strict'
import { test } from 'node:test'
import { action, createTide } from 'tide-machine'
import { explore } from 'tide-machine/testing'

const saves =
  (concurrency) =>
  ({ clock, remote }) => {
    let saved
    const api = remote({ save: (text) => void (saved = text) })
    const save = action({ concurrency, retry: 1 }, (text) => api.save(text))
    const tide = createTide({ state: {}, clock, actions: { note: async () => ({ save }) } })
    return {
      tide,
      steps: ['draft', 'final'].map((text) => () => void tide.fire('note.save', text)),
      atRest: () => assert.equal(saved, 'final'),
    }
  }

for (const isMocked of [false, true]) {
  test(`finds a race and passes its cure, with mocked timers ${isMocked}`, async ({ mock }) => {
    if (isMocked) mock.timers.enable()
    await assert.rejects(explore(saves('latest')), /handles request 1, save\("draft"\)[^]*'final'/)
    assert.equal((await explore(saves('queue'), { failures: 1 })).isComplete, true)
  })
}
