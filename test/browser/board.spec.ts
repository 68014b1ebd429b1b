import { route } from './backend'
import { expect, openStory, test } from './story'

const SAIL = 'Mend the sail'
const HULL = 'Paint the hull'

const card = (scope, name) => scope.getByRole('listitem', { name })
const lane = (page, name) => page.getByRole('region', { name, exact: true })
const likes = (page, title) => card(page, title).getByRole('button', { name: 'Like' })
const move = (page, title, to) => card(page, title).getByLabel(`Move to ${to}`).click()
const expectIn = (page, column, title) => expect(card(lane(page, column), title)).toBeVisible()
const expectSaved = (page, title) => expect(card(page, title)).toHaveAttribute('aria-busy', 'false')

test.beforeEach(async ({ page }) => {
  await openStory(page, 'board--app')
  await route(page, 'move').hold()
  await route(page, 'like').hold()
})

test('shows a dragged card in its new column before the server answers', async ({ page }) => {
  await card(page, SAIL).dragTo(lane(page, 'Done'), { sourcePosition: { x: 20, y: 20 } })
  await expectIn(page, 'Done', SAIL)
  await expect(card(page, SAIL)).toHaveAttribute('aria-busy', 'true')
  await route(page, 'move').answer()
  await expectSaved(page, SAIL)
  await expectIn(page, 'Done', SAIL)
})

test('moves by keyboard, and keeps the focus through a rollback', async ({ page }) => {
  await card(page, SAIL).press('ArrowRight')
  await expect(card(lane(page, 'Doing'), SAIL)).toBeFocused()
  // A real click would take the focus.
  await route(page, 'move').requests('waiting').getByText('Fail').dispatchEvent('click')
  await expect(card(lane(page, 'To do'), SAIL)).toBeFocused()
})

test('undoes a failed move, and keeps a like and a move made meanwhile', async ({ page }) => {
  await move(page, SAIL, 'Doing')
  await likes(page, SAIL).click()
  await move(page, HULL, 'Doing')
  await route(page, 'like').answer()
  await route(page, 'move').fail('sail')
  await expectIn(page, 'To do', SAIL)
  await expectIn(page, 'Doing', HULL)
  await expect(likes(page, SAIL)).toHaveText('♥ 1')

  await expect(page.getByRole('alert')).toHaveText([/Could not move “Mend the sail”/])
  await page.getByRole('button', { name: 'Dismiss' }).click()
  await expect(page.getByRole('alert')).toBeHidden()
})

test('undoes a failed like, and keeps the move of its card', async ({ page }) => {
  await likes(page, HULL).click()
  await move(page, HULL, 'Doing')
  await route(page, 'like').fail()
  await expect(likes(page, HULL)).toHaveText('♥ 2')
  await expectIn(page, 'Doing', HULL)
})

test('takes one like out of three for each that fails', async ({ page }) => {
  await likes(page, HULL).click({ clickCount: 3 })
  await expect(likes(page, HULL)).toHaveText('♥ 5')
  await route(page, 'like').fail()
  await expect(likes(page, HULL)).toHaveText('♥ 4')
  await route(page, 'like').answer()
  await route(page, 'like').fail()
  await expectSaved(page, HULL)
  await expect(likes(page, HULL)).toHaveText('♥ 3')
})

for (const [first, second, column] of [
  ['fail', 'answer', 'Done'],
  ['answer', 'fail', 'Doing'],
  ['fail', 'fail', 'To do'],
]) {
  test(`leaves a card in ${column} when its two moves ${first} and ${second}`, async ({ page }) => {
    const server = route(page, 'move')
    await move(page, SAIL, 'Doing')
    await move(page, SAIL, 'Done')
    await expectIn(page, 'Done', SAIL)
    await expect(server.requests()).toHaveText([/sail to Doing/])
    await server[first]()
    await expect(server.requests('waiting')).toHaveText([/sail to Done/])
    await expectIn(page, 'Done', SAIL)
    await server[second]()
    await expectSaved(page, SAIL)
    await expectIn(page, column, SAIL)
  })
}
