import { calls } from './styles/calls'
import { chart } from './styles/chart'
import { frame } from './styles/frame'
import { lists } from './styles/lists'
import { trees } from './styles/trees'

/** Adds a styled shadow root to the end of the body, where no transformed ancestor can trap it. */
export function createShadow(): ShadowRoot {
  const host = document.createElement('tide-devtools')
  const shadow = host.attachShadow({ mode: 'open' })
  const css = frame + trees + chart + lists + calls
  // A content security policy lets a constructed sheet pass, but simulated DOMs lack them.
  if (shadow.adoptedStyleSheets) {
    const sheet = new CSSStyleSheet()
    sheet.replaceSync(css)
    shadow.adoptedStyleSheets = [sheet]
  } else shadow.append(Object.assign(document.createElement('style'), { textContent: css }))
  document.body.append(host)
  return shadow
}
