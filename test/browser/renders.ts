import type { Page } from 'playwright/test'

/**
 * Records which components render, through the hook that React offers its developer tools. Call it
 * before the page loads. The function it returns gives the names since it was last called.
 */
export async function recordRenders(page: Page) {
  await page.addInitScript(() => {
    const PERFORMED_WORK = 1
    const names = (window.renderedNames = [])
    function visit(first) {
      for (let fiber = first; fiber; fiber = fiber.sibling) {
        const isComponent = typeof fiber.type === 'function'
        if (isComponent && fiber.flags & PERFORMED_WORK) names.push(fiber.type.name)
        if (fiber.child !== fiber.alternate?.child) visit(fiber.child)
      }
    }
    window.__REACT_DEVTOOLS_GLOBAL_HOOK__ = {
      supportsFiber: true,
      renderers: new Map(),
      inject: () => 1,
      onCommitFiberRoot: (_, root) => visit(root.current),
    }
  })
  return (): Promise<string[]> => page.evaluate(() => window.renderedNames.splice(0))
}
