import fc from 'fast-check'
import { createTide, fromHandler } from 'tide-machine'
import { expect, test } from 'vitest'
import { createMachine } from 'xstate'
import { manual, propertySettings, tick } from '../support/helpers'
import { createClock } from '../support/model'

const STEPS = ['pay', 'back', 'resolve', 'reject', 'write', 'wait', 'restart', 'reset'] as const

function createShop(charge) {
  return createMachine({
    initial: 'cart',
    states: {
      cart: { on: { pay: 'paying' } },
      paying: {
        invoke: { src: fromHandler(charge), onDone: 'paid', onError: 'cart' },
        after: { 100: 'cart' },
        on: { back: 'cart' },
      },
      paid: { type: 'final' },
    },
  })
}

/** The same shop as plain data. `fires` holds what each fire settles with. */
function createModel() {
  const model = { value: 'cart', fires: [], paying: -1, charges: [], writes: 0 }
  function leave(value, outcome) {
    if (model.value === 'paying') {
      model.fires[model.paying] = [outcome ?? value]
      model.charges[model.charges.length - 1] = value === 'paid'
    }
    model.value = value
  }
  function take(step, pick) {
    const isPaying = model.value === 'paying'
    if (step === 'pay' && model.value === 'cart') {
      Object.assign(model, { value: 'paying', paying: model.fires.push([]) - 1 })
      model.charges.push(true)
    } else if (step === 'back' && isPaying) {
      leave('cart')
      model.fires.push(['cart'])
    } else if (step === 'pay' || step === 'back') model.fires.push(['refused'])
    else if (step === 'write') model.writes += model.charges.at(-1 - pick) ? 1 : 0
    else if (step === 'restart' || step === 'reset') leave('cart', 'aborted')
    else if (isPaying && (step === 'wait' || !pick)) leave(step === 'resolve' ? 'paid' : 'cart')
    if (step === 'reset') Object.assign(model, { writes: 0, charges: model.charges.fill(false) })
  }
  return { model, take }
}

test(
  'any interleaving settles each fire of a machine once, as a model says',
  { timeout: 0 },
  () => {
    const steps = fc.array(fc.tuple(fc.constantFrom('pay', ...STEPS), fc.nat(1)), {
      maxLength: 40,
      size: 'max',
    })
    return fc.assert(
      fc.asyncProperty(steps, async (steps) => {
        const { model, take } = createModel()
        const { handler, runs } = manual()
        const clock = createClock()
        const tide = createTide({ state: { n: 0 }, actions: { shop: createShop(handler) }, clock })
        const fires = []
        function fire(type) {
          const outcomes = fires[fires.push([]) - 1]
          tide.fire(`shop.${type}`).then(
            ({ value }) => outcomes.push(value),
            ({ reason }) => outcomes.push(reason),
          )
        }

        for (const [step, pick] of steps) {
          const run = runs.at(-1 - pick)
          take(step, pick)
          if (step === 'pay' || step === 'back') fire(step)
          else if (step === 'write') run?.context.set('n', (n) => n + 1)
          else if (step === 'wait') clock.advance(100)
          else if (step === 'restart') tide.restart('shop')
          else if (step === 'reset') tide.reset()
          else run?.[step]('outcome')
          await tick()
          const { value } = tide.actor.getSnapshot().children.shop?.getSnapshot() ?? {}
          expect([value, fires, tide.get('n'), runs.length, clock.timers.size]).toEqual([
            model.value,
            model.fires,
            model.writes,
            model.charges.length,
            model.value === 'paying' ? 1 : 0,
          ])
        }
      }),
      propertySettings(300),
    )
  },
)
