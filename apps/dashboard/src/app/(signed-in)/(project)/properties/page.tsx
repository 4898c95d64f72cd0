export { PropertiesPage as default } from '../../../../views/properties/properties-page.tsx';
