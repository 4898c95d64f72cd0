export { TeamsPage as default } from '../../../views/teams/teams-page.tsx';
