// @vitest-environment jsdom
import { cleanup } from '@testing-library/react'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { and, createMachine, fromPromise, raise, setup } from 'xstate'
import { propertySettings, setUp } from '../support/helpers'
import { litStates, mount, shadow, until } from './panel'

const all = (selector) => [...shadow().querySelectorAll(selector)]
const labelOf = (element) => element.getAttribute('aria-label')

async function draw(machine) {
  const { tide } = setUp({ actions: { app: machine } })
  mount(tide)
  await until(() => expect(all('.state, [role=alert]')).not.toEqual([]))
  expect(all('[role=alert]').map(({ textContent }) => textContent)).toEqual([])
  return tide
}

test('it labels each kind of transition and state', async () => {
  const never = fromPromise(() => new Promise(() => {}))
  const machine = setup({
    actors: { save: never, sync: never },
    guards: { valid: () => true },
    actions: { log() {} },
    delays: { patience: 5 },
  }).createMachine({
    id: 'form',
    initial: 'editing',
    on: { reset: '.editing' },
    states: {
      editing: {
        entry: ['log', raise({ type: 'hello' })],
        after: { 1500: 'saving', patience: 'saving' },
        on: {
          submit: [{ guard: 'valid', target: 'saving' }, { target: 'checking' }],
          type: { actions: 'log' },
          reset: undefined,
        },
      },
      checking: { always: { guard: and(['valid']), target: 'both.last' } },
      saving: { invoke: { src: 'save', onDone: 'both', onError: 'editing' } },
      both: {
        invoke: [{ src: 'save' }, { src: 'sync', onDone: 'end' }],
        initial: 'one',
        onDone: 'end',
        states: { one: { type: 'final' }, last: { type: 'history', history: 'deep' } },
      },
      end: { type: 'final' },
    },
  })
  await draw(machine)
  expect(all('[aria-roledescription=transition]').map(labelOf).sort()).toEqual([
    'always [and]: from checking to last',
    'done, done: sync: from both to end',
    'done: from saving to both',
    'error: from saving to editing',
    'reset: from form to editing',
    'submit [else]: from editing to checking',
    'submit [valid], after 1.5 s, after patience: from editing to saving',
  ])
  const texts = (state) => all(`[aria-label="${state}"] text`).map((text) => text.textContent)
  expect(texts('editing')).toEqual([
    'editing',
    'entry / log',
    'entry / raise',
    'on type',
    'ignore reset',
  ])
  expect(texts('saving')).toEqual(['saving', 'invoke save'])
  expect(texts('both.last')).toEqual(['last', 'deep history'])
  expect(all('[aria-roledescription="final state"]').map(labelOf)).toEqual(['both.one', 'end'])
})

test('it lights the active state of each parallel region, and the states above them', async () => {
  const region = { initial: 'off', states: { off: {}, on: {} } }
  const tide = await draw(
    createMachine({
      id: 'lamps',
      type: 'parallel',
      on: { light: '.left.on' },
      states: { left: region, right: region, plain: {} },
    }),
  )
  expect(litStates()).toEqual(['lamps', 'left', 'left.off', 'right', 'right.off', 'plain'])
  expect(all('[aria-roledescription="parallel region"]')).toHaveLength(3)
  tide.fire('app.light')
  await until(() =>
    expect(litStates()).toEqual(['lamps', 'left', 'left.on', 'right', 'right.off', 'plain']),
  )
})

function boxOf(group) {
  const rect = group.querySelector('rect')
  const [x, y] = (group.getAttribute('transform') ?? '0 0').match(/[\d.]+/g).map(Number)
  const [left, top] = [x + +rect.getAttribute('x'), y + +rect.getAttribute('y')]
  const [right, bottom] = [left + +rect.getAttribute('width'), top + +rect.getAttribute('height')]
  return { left, top, right, bottom }
}

const overlap = (a, b) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
const contains = (a, b) =>
  a.left < b.left && a.right > b.right && a.top < b.top && a.bottom > b.bottom
const grow = ({ left, top, right, bottom }, by) => ({
  left: left - by,
  top: top - by,
  right: right + by,
  bottom: bottom + by,
})

function isOnBorder([x, y], box) {
  const point = { left: x, right: x, top: y, bottom: y }
  return contains(grow(box, 2), point) && !contains(grow(box, -2), point)
}

// Each state picks its parent among the earlier ones, and its targets among all.
const states = fc.array(
  fc.record({
    parent: fc.nat(),
    isParallel: fc.boolean(),
    padding: fc.nat(25),
    targets: fc.array(fc.nat(), { maxLength: 3 }),
  }),
  { minLength: 1, maxLength: 12 },
)

function toMachine(specs) {
  const configs = specs.map(({ targets }, index) => ({
    id: `s${index}`,
    on: Object.fromEntries(targets.map((to, n) => [`event${n}`, `#s${to % specs.length}`])),
  }))
  specs.forEach(({ parent, padding }, index) => {
    if (!index) return
    const key = `s${index}${'_'.repeat(padding)}`
    const config = configs[parent % index]
    config.states = { ...config.states, [key]: configs[index] }
    if (specs[parent % index].isParallel) config.type = 'parallel'
    else config.initial = key
  })
  return createMachine(configs[0])
}

const settings = propertySettings(20)

test(
  'in any machine, states nest, nothing overlaps, and arrows join the right states',
  { timeout: settings.numRuns * 6000 },
  async () => {
    const holds = async (specs) => {
      cleanup()
      await draw(toMachine(specs))
      const drawn = all('.state').map((state, index) => ({
        path: index ? `.${labelOf(state)}.` : '.',
        key: labelOf(state).split('.').at(-1),
        isLeaf: state.classList.contains('leaf'),
        box: boxOf(state),
      }))
      expect(drawn).toHaveLength(specs.length)
      for (const [index, a] of drawn.entries()) {
        expect(a.box.right - a.box.left).toBeGreaterThan(a.key.length * 7.8)
        for (const b of drawn.slice(index + 1)) {
          expect(b.path.startsWith(a.path) ? contains(a.box, b.box) : !overlap(a.box, b.box)).toBe(
            true,
          )
        }
      }

      const labels = all('.label')
      const pairs = specs.map(({ targets }) => new Set(targets.map((to) => to % specs.length)).size)
      expect(labels).toHaveLength(pairs.reduce((sum, count) => sum + count))
      const arrows = all('.arrow:not(:has(circle)) polyline')
      for (const [index, label] of labels.entries()) {
        const leaves = drawn.filter(({ isLeaf }) => isLeaf).map(({ box }) => box)
        const others = [...leaves, ...labels.slice(index + 1).map(boxOf)]
        expect(others.filter((box) => overlap(box, boxOf(label)))).toEqual([])

        const ends = /from (\w+) to (\w+)$/.exec(labelOf(label)).slice(1)
        const [source, target] = ends.map((key) => drawn.find((state) => state.key === key).box)
        const points = arrows[index].getAttribute('points').split(' ')
        expect(isOnBorder(points[0].split(',').map(Number), source)).toBe(true)
        expect(isOnBorder(points.at(-1).split(',').map(Number), target)).toBe(true)
      }
    }
    await fc.assert(fc.asyncProperty(states, holds), settings)
  },
)
