export function actionOf(keyCodes) {
  const chord = keyCodes.join('+');
  if (chord === '17+83') return 'save';
  if (chord !== '17+16+73+123') return 'type';
}
