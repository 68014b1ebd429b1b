import { explore } from 'tide-machine/testing'
import { expect, test } from 'vitest'
import { createBoardTide } from '../../stories/board/tide'

const editsTo = (card) => ({
  like: () => void card.likes++,
  move: (_, column) => void (card.column = column),
})

/** `atRest` gets the card as shown, as the server has it, and as its answers have said. */
const board =
  (atRest) =>
  ({ clock, remote }) => {
    const [stored, confirmed] = [0, 0].map(() => ({ column: 'To do', likes: 0 }))
    const server = remote(editsTo(stored))
    let failures = 0
    const noting =
      (name) =>
      (...args) =>
        server[name](...args).then(
          () => editsTo(confirmed)[name](...args),
          (error) => (failures++, Promise.reject(error)),
        )
    const tide = createBoardTide({ clock, api: { like: noting('like'), move: noting('move') } })
    return {
      tide,
      steps: [
        () => tide.fire('board.move', { id: 'sail', to: 'Doing' }),
        () => tide.fire('board.like', 'sail'),
        () => tide.fire('board.move', { id: 'sail', to: 'Done' }),
      ],
      atRest() {
        expect(tide.get('notices').size).toBe(failures)
        atRest(tide.get('cards.sail').toObject(), { stored, confirmed })
      },
    }
  }

test('the board ends as the server has it, in every order', async () => {
  const scenario = board((shown, { stored }) => expect(shown).toMatchObject(stored))
  expect(await explore(scenario)).toMatchObject({ isComplete: true })
})

test('the board keeps just what the server confirmed, and tells of the rest', async () => {
  const scenario = board((shown, { confirmed }) => expect(shown).toMatchObject(confirmed))
  expect(await explore(scenario, { failures: 2, runs: 500 })).toMatchObject({ runs: 500 })
})
