export { TeamPage as default } from '../../../views/teams/team-page.tsx';
