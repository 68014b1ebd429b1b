import { addons } from 'storybook/manager-api'

// No story uses the add-ons panel, which Storybook shows even when it is empty.
addons.setConfig({ layoutCustomisations: { showPanel: () => false } })
