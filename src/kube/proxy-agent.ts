import type { Agent } from 'node:http';
import { HttpProxyAgent, HttpsProxyAgent } from 'hpagent';
import { SocksProxyAgent } from 'socks-proxy-agent';

/** An agent for a kubeconfig's `proxy-url`. */
export function proxyAgent(proxy: string, secure: boolean, maxSockets: number): Agent {
  const options = { keepAlive: true, maxSockets };
  if (proxy.startsWith('socks')) return new SocksProxyAgent(proxy, options);
  return new (secure ? HttpsProxyAgent : HttpProxyAgent)({ ...options, proxy });
}
