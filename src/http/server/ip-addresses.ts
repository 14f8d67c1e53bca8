// What an IP address says about who is asking.

import { BlockList, isIP, isIPv6 } from "node:net";

function rangeOf(...subnets: string[]): (address: string) => boolean {
  const list = new BlockList();
  const family = (address: string) => (isIPv6(address) ? "ipv6" : "ipv4");
  for (const [start = "", bits] of subnets.map((subnet) => subnet.split("/"))) {
    list.addSubnet(start, Number(bits), family(start));
  }
  return (address) => isIP(address) !== 0 && list.check(address, family(address));
}

const LOOPBACK = ["127.0.0.0/8", "::1/128"];

export const isLoopback = rangeOf(...LOOPBACK);

/** This machine, or a network that the internet cannot reach into. */
export const isPrivate = rangeOf(
  ...LOOPBACK,
  ...["0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "169.254.0.0/16", "172.16.0.0/12", "192.168.0.0/16"],
  ...["::/128", "fc00::/7", "fe80::/10"],
);

/** The eight numbers of an IPv6 address. */
function groupsOf(address: string): number[] {
  // The URL parser writes a dotted ending in hex, and knows nothing of zones.
  const plain = new URL(`http://[${address.replace(/%.*/, "")}]`).hostname.slice(1, -1);
  const [head = [], tail = []] = plain.split("::").map((half) => half.split(":").filter(Boolean));
  const gap = Array<string>(8 - head.length - tail.length).fill("0");
  return [...head, ...gap, ...tail].map((group) => Number.parseInt(group, 16));
}

/**
 * One name for all the addresses that one visitor has: an IPv4 address however it is written, or the first half of an
 * IPv6 one, since every connection comes with a whole /64. Nothing if it is not an address.
 */
export function visitorAt(written: string): string | undefined {
  // Some proxies add the port.
  const address = /^(?:\[(.+)\]|([\d.]+))(?::\d+)?$/.exec(written)?.slice(1).find(Boolean) ?? written;
  if (!isIPv6(address)) return isIP(address) ? address : undefined;
  const groups = groupsOf(address);
  if (groups.slice(0, 6).join() === "0,0,0,0,0,65535") {
    return groups
      .slice(6)
      .flatMap((group) => [group >> 8, group & 255])
      .join(".");
  }
  if (isLoopback(address)) return "127.0.0.1";
  const half = groups.slice(0, 4).map((group) => group.toString(16));
  return `${half.join(":")}::`;
}
