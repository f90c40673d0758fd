/** Turns Pulumi's long spelling into the short one: `aws:ec2/subnet:Subnet`, `aws:index/getRegion:getRegion`. */
export function shortToken(token: string): string {
  const parts = token.split(':');
  const [pkg = '', module = '', name = ''] = parts;
  if (parts.length === 2) return `${pkg}:index:${module}`;
  if (parts.length !== 3 || pkg === 'kubernetes') return token;
  const [short = '', file] = module.split('/');
  return file?.toLowerCase() === name.toLowerCase() ? `${pkg}:${short}:${name}` : token;
}

export function packageOf(token: string): string {
  return token.split(':', 1)[0] ?? '';
}
