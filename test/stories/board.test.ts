import { explore } from 'tide-machine/testing'
import { expect, test } from 'vitest'
import { createBoardTide } from '../../stories/board/tide'

const move = (to) => (tide) => tide.fire('board.move', { id: 'sail', to })
const like = (tide) => tide.fire('board.like', 'sail')

const board =
  (...acts) =>
  ({ clock, remote }) => {
    const sail = { column: 'To do', likes: 0 }
    const api = remote({
      cards: () => ({ sail }),
      like: () => void sail.likes++,
      move: (_, column) => void (sail.column = column),
    })
    const tide = createBoardTide({ clock, api })
    tide.keepFresh('board.load')
    return {
      tide,
      steps: acts.map((act) => () => act(tide)),
      atRest() {
        expect(tide.get('cards.sail').toObject()).toMatchObject(sail)
        if (tide.status('board.like', 'sail').error) expect(tide.get('notices').size).not.toBe(0)
      },
    }
  }

test.each([
  ['like', like],
  ['move', move('Doing')],
])('the board ends as the server has it, wherever a %s or a read is lost', async (_, act) => {
  expect(await explore(board(act), { failures: 1 })).toMatchObject({ isComplete: true })
})

test('the board ends as the server has it after two moves and a like', async () => {
  const scenario = board(move('Doing'), like, move('Done'))
  expect(await explore(scenario, { failures: 2, runs: 500 })).toMatchObject({ runs: 500 })
})
