import ipaddr from 'ipaddr.js';
import { InputError } from '../../values/problem.ts';
import { pure } from './pure.ts';
import { integer, listOf, text, type Reader } from './readers.ts';

interface Network {
  first: bigint;
  prefix: number;
  /** 32 or 128. */
  width: number;
}

function parseNetwork(cidr: string): Network {
  const [address = ''] = cidr.split('/');
  if (!ipaddr.isValidCIDR(cidr) || !(address.includes(':') || ipaddr.IPv4.isValidFourPartDecimal(address))) {
    throw new InputError('expected a network such as 10.0.0.0/16');
  }
  const [parsed, prefix] = ipaddr.parseCIDR(cidr);
  const bytes = Buffer.from(parsed.toByteArray());
  const hostBits = BigInt(bytes.length * 8 - prefix);
  return { first: (BigInt(`0x${bytes.toString('hex')}`) >> hostBits) << hostBits, prefix, width: bytes.length * 8 };
}

function formatAddress(address: bigint, width: number): string {
  const bytes = Buffer.from(address.toString(16).padStart(width / 4, '0'), 'hex');
  return ipaddr.fromByteArray([...bytes]).toString();
}

function sizeOf({ width, prefix }: Network): bigint {
  return 1n << BigInt(width - prefix);
}

/** The first subnet that is `newBits` narrower. */
function narrowed(outer: Network, newBits: number): Network {
  const prefix = outer.prefix + newBits;
  if (newBits < 0 || prefix > outer.width) throw new InputError('the network has no room for that many new bits');
  return { ...outer, prefix };
}

function formatSubnet(first: Network, number: bigint): string {
  return `${formatAddress(first.first + number * sizeOf(first), first.width)}/${first.prefix}`;
}

const network: Reader<Network> = (value, taint) => parseNetwork(text(value, taint));

const networkOrAddress: Reader<Network> = (value, taint) => {
  const given = text(value, taint);
  return parseNetwork(given.includes('/') ? given : `${given}/${given.includes(':') ? 128 : 32}`);
};

/** Names and parameters are those of Pulumi's `std` package. */
export const CIDR_FUNCTIONS = {
  cidrsubnet: pure({ input: network, newbits: integer, netnum: integer }, ({ input, newbits, netnum }) => {
    const first = narrowed(input, newbits);
    if (netnum < 0 || netnum >= 2 ** newbits) throw new InputError('the subnet number does not fit in the new bits');
    return formatSubnet(first, BigInt(netnum));
  }),
  cidrsubnets: pure({ input: network, newbits: listOf(integer) }, ({ input, newbits }) => {
    let taken = 0n;
    return newbits.map((bits) => {
      const first = narrowed(input, bits);
      const size = sizeOf(first);
      const number = (taken + size - 1n) / size;
      taken = (number + 1n) * size;
      if (taken > sizeOf(input)) throw new InputError('the network has no room for all these subnets');
      return formatSubnet(first, number);
    });
  }),
  cidrhost: pure({ input: network, host: integer }, ({ input, host }) => {
    const offset = BigInt(host) + (host < 0 ? sizeOf(input) : 0n);
    if (offset < 0n || offset >= sizeOf(input)) throw new InputError('the host number lies outside the network');
    return formatAddress(input.first + offset, input.width);
  }),
  cidrnetmask: pure({ input: network }, ({ input }) => {
    if (input.width !== 32) throw new InputError('only an IPv4 network has a netmask');
    return formatAddress((1n << 32n) - sizeOf(input), 32);
  }),
};

export const cidrContains = pure({ outer: network, inner: networkOrAddress }, ({ outer, inner }) => {
  const offset = inner.first - outer.first;
  return inner.width === outer.width && inner.prefix >= outer.prefix && offset >= 0n && offset < sizeOf(outer);
});
