export { PropertyPage as default } from '../../../../views/properties/property-page.tsx';
