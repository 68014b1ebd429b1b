import { openStory } from './story'

export const rows = (page) => page.getByRole('list', { name: 'Todos' }).locator('.title')
export const input = (page) => page.getByLabel('New todo')

export async function add(page, ...titles) {
  for (const title of titles) {
    await input(page).fill(title)
    await input(page).press('Enter')
  }
}

export async function openWith(page, ...titles) {
  await openStory(page, 'todomvc--app')
  await add(page, ...titles)
}
