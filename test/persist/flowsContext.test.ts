import { derive, flow } from 'tide-machine'
import { describe, expect, it } from 'vitest'
import { assign, createMachine } from 'xstate'
import { after, open } from './checkout'
import { memoryStorage, start } from './support'

describe('the context of a resumed flow', () => {
  const clear = { actions: assign({ rows: {}, who: { kind: 'member' } }) }
  const first = { rows: { sample: 1 }, who: { kind: 'guest', isTrial: true }, visits: 0 }
  const visit = { actions: assign({ visits: ({ context }) => context.visits + 1 }) }

  it.each([
    ['an object', (context) => context],
    ['a function', (context) => () => structuredClone(context)],
  ])('lacks the defaults of %s that were removed, and has new ones', async (_, give) => {
    const release = (context) => createMachine({ context: give(context), on: { clear, visit } })
    const storage = await after(release(first), 'clear')
    const next = release({ ...first, rows: { sample: 1, tip: 2 } })
    for (const visits of [0, 1]) {
      const { snapshot, fire, tide } = open(storage, next)
      expect(snapshot().context).toEqual({ rows: { tip: 2 }, who: { kind: 'member' }, visits })
      fire('visit')
      tide.stop()
    }
  })

  it('lacks a default that was removed as it started', async () => {
    const context = () => structuredClone(first)
    const machine = createMachine({ context, entry: clear.actions, on: { visit } })
    const { snapshot } = open(await after(machine, 'visit'), machine)
    expect(snapshot().context).toEqual({ rows: {}, who: { kind: 'member' }, visits: 1 })
  })

  it.each([
    ['its input', (input) => input.cart],
    ['a copy of its input', (input) => ({ ...input.cart })],
    ['a list in its input', (input) => Object.fromEntries(input.names.map((name) => [name, 1]))],
    ['chance', () => ({ [Math.random()]: 1 })],
  ])('takes no entries from %s for new defaults', async (_, make) => {
    const release = (cart, view) =>
      flow(
        createMachine({
          context: ({ input }) => ({ cart: make(input), user: input.user.id, view, visits: 0 }),
          on: { visit },
        }),
        { input: { cart, names: Object.keys(cart), user: { id: 7 } } },
      )
    const storage = memoryStorage()
    const { fire, tide } = open(storage, release({ tea: 1 }, {}))
    const { context } = await fire('visit')
    tide.stop()
    const { snapshot } = open(storage, release({ tea: 1, jam: 1 }, { zoom: 2 }))
    expect(snapshot().context).toEqual({ ...context, view: { zoom: 2 } })
  })

  it.each([
    ['falls back on them', (input, view) => ({ view: input?.view ?? view })],
    ['clones its input', (input, view) => ({ view, draft: structuredClone(input?.draft) })],
  ])('gets new nested defaults if its function %s', async (_, make) => {
    const release = (view) =>
      createMachine({
        context: ({ input }) => ({ ...make(input, view), visits: 0 }),
        on: { visit },
      })
    const storage = await after(release({ x: 1 }), 'visit')
    const { context } = open(storage, release({ x: 1, y: 2 })).snapshot()
    expect([context.view, context.visits]).toEqual([{ x: 1, y: 2 }, 1])
  })

  const cart = derive((get) => ({ ...get('cart') }))
  it.each([
    ['a path', ({ get }) => get('cart')],
    ['a copy', ({ get }) => ({ ...get('cart') })],
    ['a derived value', ({ get }) => get(cart)],
  ])('takes no later entries of the store, which it read as %s', async (_, read) => {
    const storage = memoryStorage()
    function openWith(more) {
      const order = flow((tide) =>
        createMachine({
          context: () => ({ ordered: read(tide), visits: 0, ...more }),
          on: { visit },
        }),
      )
      const options = { state: { cart: { tea: 1 } }, actions: { order }, flows: ['order'] }
      return start(storage, options).tide
    }
    const first = openWith({})
    await first.fire('order.visit')
    first.set('cart.jam', 2)
    first.stop()
    const tide = openWith({ note: '' })
    const { context } = (await tide.load('order')).getSnapshot()
    expect(context).toEqual({ ordered: { tea: 1 }, visits: 1, note: '' })
    expect(read(tide)).toEqual({ tea: 1, jam: 2 })
  })

  it('comes back if its function loops over its input', async () => {
    function context({ input }) {
      let root = input
      while (root.parent) root = root.parent
      return { ...first, root }
    }
    const machine = flow(createMachine({ context, on: { clear } }), {
      input: { parent: { id: 1 } },
    })
    const { snapshot } = open(await after(machine, 'clear'), machine)
    expect(snapshot().context).toEqual({
      rows: {},
      who: { kind: 'member' },
      visits: 0,
      root: { id: 1 },
    })
  })

  it.each([
    ['a flow', (machine) => machine, undefined],
    ['an instance', (machine) => flow(machine, { key: (id) => id }), 'a'],
  ])('of %s lacks only the values that cannot be saved, which are named', async (_, host, key) => {
    const pick = assign({ file: new File([], 'a.png'), form: { name: 'Ann', check() {} } })
    const machine = host(
      createMachine({ context: { file: null }, on: { pick: { actions: pick } } }),
    )
    const storage = memoryStorage()
    const { tide, errors } = open(storage, machine)
    if (key) await tide.spawn('flow', key)
    await tide.fire('flow.pick', {}, { key })
    tide.stop()
    expect(errors.map(({ error }) => error.message)).toEqual([
      expect.stringContaining('"context", "file"]'),
      expect.stringContaining('"context", "form", "check"]'),
    ])
    const { context } = (await open(storage, machine).tide.load('flow', key)).getSnapshot()
    expect(context).toEqual({ file: null, form: { name: 'Ann' } })
  })

  it('keeps data that looks like the marks of errors and actors', async () => {
    const data = [{ $actor: 'Ann' }, { $error: { $plain: ['a', 1] } }]
    const machine = createMachine({ context: {}, on: { fill: { actions: assign({ data }) } } })
    expect(open(await after(machine, 'fill'), machine).snapshot().context).toEqual({ data })
  })
})
