import { equal } from 'node:assert/strict'
import { configureStore, createAsyncThunk, createSlice } from '@reduxjs/toolkit'
import { action, createTide } from 'tide-machine'
import { interleave, printTable, times } from '../measure.mjs'

const CALLS = 5000
const request = async (amount) => amount

function roundTrips(call, count) {
  // No collection is forced first, because the thunk's code would be compiled anew after each.
  return async () => {
    const [before, start] = [count(), performance.now()]
    for (let turn = 0; turn < CALLS; turn++) await call()
    const elapsed = performance.now() - start
    equal(count(), before + CALLS)
    return (elapsed * 1000) / CALLS
  }
}

function thunks() {
  const add = createAsyncThunk('counter/add', async (amount) => await request(amount))
  const { reducer } = createSlice({
    name: 'counter',
    initialState: { count: 0 },
    reducers: {},
    extraReducers: (builder) =>
      builder.addCase(add.fulfilled, (state, { payload }) => void (state.count += payload)),
  })
  const store = configureStore({ reducer })
  return roundTrips(
    () => store.dispatch(add(1)),
    () => store.getState().count,
  )
}

function fires(options) {
  async function handler(amount, { set }) {
    const answer = await request(amount)
    set('count', (count) => count + answer)
  }
  const add = options ? action(options, handler) : handler
  const tide = createTide({ state: { count: 0 }, actions: { counter: { add } } })
  return roundTrips(
    () => tide.fire('counter.add', 1),
    () => tide.get('count'),
  )
}

const results = await interleave({
  '`createAsyncThunk`': thunks(),
  'A plain fire': fires(),
  "With `concurrency: 'latest'`": fires({ concurrency: 'latest' }),
  'With `timeout`, `retry` and `rollback`': fires({ timeout: 1000, retry: 2, rollback: true }),
})
const [thunk] = Object.values(results)
printTable('An async call with one write, in Node', [
  ['Call', 'µs', 'Ratio'],
  ...Object.entries(results).map(([name, time]) => [name, time, times(time / thunk)]),
])
