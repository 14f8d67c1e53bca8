import { WebSocketServer } from "ws";

export const APPLICATION_ID = "900000000000000001";
export const GUILD_ID = "900000000000000002";
export const BOT_USER = { id: APPLICATION_ID, username: "Asteria", discriminator: "0", avatar: null, bot: true };

const OP = { dispatch: 0, heartbeat: 1, identify: 2, hello: 10, heartbeatAck: 11 };
const PRIVILEGED_INTENTS = (1 << 1) | (1 << 8) | (1 << 15);
const SHARDING_REQUIRED = [4011, "Sharding required."];

const role = (id) => ({ id, name: `role ${id}`, permissions: "0", position: 0 });

/** Direct messages go to the first shard. */
export const shardOf = (guildId, shardCount) => Number((BigInt(guildId ?? 0) >> 22n) % BigInt(shardCount));

/**
 * Discord's event sockets, for a bot that starts in one server and has been granted no privileged intent. A server's
 * events reach its own shard alone, and a bot with too few shards is turned away.
 */
export function attachGateway({ http, host }, token, violations, leastShards) {
  const server = new WebSocketServer({ server: http });
  const guilds = new Map([[GUILD_ID, [GUILD_ID]]]);
  const sessions = new Map();
  let shards = leastShards;

  const isOn = ({ shard: [id, count] }, guildId) => shardOf(guildId, count) === id;

  function emit(socket, t, d) {
    const session = sessions.get(socket);
    session.sequence += 1;
    socket.send(JSON.stringify({ op: OP.dispatch, s: session.sequence, t, d }));
  }

  function dispatch(t, d, guildId = d.guild_id) {
    for (const [socket, session] of sessions) if (isOn(session, guildId)) emit(socket, t, d);
  }

  const guild = (id) => {
    const roles = guilds.get(id).map(role);
    return { id, name: "Pilots", unavailable: false, channels: [], roles, members: [] };
  };

  function identify(socket, { token: given, intents, shard = [0, 1] }) {
    if (given !== token) return socket.close(4004, "Authentication failed.");
    if (intents & PRIVILEGED_INTENTS) {
      violations.push("asked for a privileged intent");
      return socket.close(4014, "Disallowed intent(s).");
    }
    if (shard[1] < shards) return socket.close(...SHARDING_REQUIRED);
    sessions.set(socket, { shard, sequence: 0 });
    const own = [...guilds.keys()].filter((id) => isOn({ shard }, id));
    emit(socket, "READY", {
      v: 10,
      user: BOT_USER,
      guilds: own.map((id) => ({ id, unavailable: true })),
      session_id: `session-${shard[0]}`,
      resume_gateway_url: `ws://${host}`,
      shard,
      application: { id: APPLICATION_ID, flags: 0 },
    });
    for (const id of own) emit(socket, "GUILD_CREATE", guild(id));
  }

  server.on("connection", (socket) => {
    socket.send(JSON.stringify({ op: OP.hello, d: { heartbeat_interval: 41_250 } }));
    socket.on("close", () => sessions.delete(socket));
    socket.on("message", (data) => {
      const { op, d } = JSON.parse(String(data));
      if (op === OP.heartbeat) socket.send(JSON.stringify({ op: OP.heartbeatAck }));
      if (op === OP.identify) identify(socket, d);
    });
  });

  return {
    dispatch,
    /** The answer to `GET /gateway/bot`. Sixteen shards may connect at once, as for a large bot. */
    describe() {
      const session_start_limit = { total: 1000, remaining: 1000, reset_after: 0, max_concurrency: 16 };
      return { url: `ws://${host}`, shards, session_start_limit };
    },
    connectedShards: () => [...sessions.values()].map(({ shard }) => shard).sort(),
    requireShards(count) {
      shards = count;
      for (const [socket, { shard }] of sessions) if (shard[1] < count) socket.close(...SHARDING_REQUIRED);
    },
    isInGuild: (id) => guilds.has(id),
    /** The role @everyone has the server's id. */
    addGuild(id) {
      guilds.set(id, [id]);
      dispatch("GUILD_CREATE", guild(id), id);
      return id;
    },
    kick(id) {
      guilds.delete(id);
      dispatch("GUILD_DELETE", { id }, id);
    },
    addRole(guild_id, id) {
      guilds.get(guild_id).push(id);
      dispatch("GUILD_ROLE_CREATE", { guild_id, role: role(id) });
      return id;
    },
    close() {
      for (const socket of server.clients) socket.terminate();
      server.close();
    },
  };
}
