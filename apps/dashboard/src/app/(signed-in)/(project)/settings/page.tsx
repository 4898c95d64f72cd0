export { SettingsPage as default } from '../../../../views/settings/settings-page.tsx';
