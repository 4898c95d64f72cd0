const TAG = /^v(?<major>\d+)\.(?<minor>\d+)\.\d+(?:-(?<channel>[a-z]+)\.\d+)?$/;

export function channelOf(tag) {
  const { major, minor, channel } = TAG.exec(tag)?.groups ?? {};
  if (channel === undefined) return 'stable';
  if (channel === 'rc' && Number(major) === 12 && Number(minor) > 3) return undefined;
  return channel;
}
