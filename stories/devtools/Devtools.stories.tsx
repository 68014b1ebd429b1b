import type { Meta, StoryObj } from '@storybook/react-vite'
import { Workbench } from '../shared/Workbench'
import { Gallery } from './gallery/Gallery'
import * as gallery from './gallery/tide'
import { Playground } from './Playground'
import { createDemoTide, TideProvider } from './tide'

function Demo({ rowCount, pageStyles }: { rowCount: number; pageStyles?: string }) {
  return (
    <Workbench
      create={(options) => createDemoTide(rowCount, options)}
      hide={['session.token']}
      initiallyOpen
    >
      {(tide) => (
        <TideProvider tide={tide}>
          {pageStyles && <style>{pageStyles}</style>}
          <Playground />
        </TideProvider>
      )}
    </Workbench>
  )
}

export default { title: 'Devtools', component: Demo } satisfies Meta<typeof Demo>

type Story = StoryObj<typeof Demo>

export const Tour: Story = { args: { rowCount: 3 } }

export const QueriesAndFlows: Story = {
  name: 'A query and a keyed flow',
  render: () => (
    <Workbench create={gallery.createGalleryTide} initiallyOpen>
      {(tide) => (
        <gallery.TideProvider tide={tide}>
          <Gallery />
        </gallery.TideProvider>
      )}
    </Workbench>
  ),
}

export const ManyRows: Story = { name: '100,000 rows', args: { rowCount: 100_000 } }

export const LoudPage: Story = {
  name: 'In a page with loud styles',
  args: {
    rowCount: 3,
    pageStyles: `
      html { direction: rtl; font-size: 40px; --text: red; --surface: red }
      #storybook-root { transform: scale(0.9); overflow: hidden }
      * { color: deeppink !important; font: italic 18px/2 serif !important; letter-spacing: 2px !important }
      body > * { margin: 12px !important; opacity: 0.8 !important; text-transform: uppercase !important }
      button, svg, section { border: 3px dotted orange !important }
    `,
  },
}
