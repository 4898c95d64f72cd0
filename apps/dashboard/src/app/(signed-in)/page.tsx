export { ProjectsPage as default } from '../../views/projects/projects-page.tsx';
