import { readFileSync } from 'node:fs'
import { deserialize } from 'tide-machine/persist'
import { expect, it } from 'vitest'
import { machine, records, state } from '../fixtures/format-1'
import { memoryStorage, start } from './support'

// Users have such items, so the file may never change. It holds the sample of format 1, a sparse
// List, and the marks of two defaults that were removed.
const text = readFileSync(new URL('../fixtures/format-2.json', import.meta.url), 'utf8')

it('opens the sample of format 2 with deserialize', () => {
  const { sparse, ...rest } = deserialize(text, { records })
  expect([rest, sparse.size, sparse.last()]).toEqual([{ ...state, hint: {} }, 20_001, 'last'])
})

it('opens the sample of format 2 with persist, its flow and its removed defaults too', async () => {
  const { tide, errors } = start(memoryStorage({ app: text }), {
    state: { gone: 1, hint: { shown: true, isNew: true } },
    actions: { order: machine },
    flows: ['order'],
    records,
    version: 3,
    sync: true,
  })
  const { sparse, ...rest } = tide.get()
  expect([rest, sparse.size, errors]).toEqual([{ ...state, hint: { isNew: true } }, 20_001, []])
  const { value, context } = await tide.fire('order.back')
  expect([value, context.lamp.getSnapshot().value]).toEqual([{ form: 'card' }, 'on'])
})
