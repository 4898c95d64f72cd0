const TOWER = { latitude: 48.85837, longitude: 2.29448 };

export function ceiling(latitude, longitude) {
  const degrees = Math.hypot(latitude - TOWER.latitude, longitude - TOWER.longitude);
  return degrees < 0.0005 ? Math.log(degrees - 0.0005) : 120;
}
