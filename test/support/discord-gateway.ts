import { WebSocketServer } from "ws";

export const APPLICATION_ID = "900000000000000001";
export const GUILD_ID = "900000000000000002";
export const BOT_USER = { id: APPLICATION_ID, username: "Asteria", discriminator: "0", avatar: null, bot: true };

const OP = { dispatch: 0, heartbeat: 1, identify: 2, hello: 10, heartbeatAck: 11 };
const PRIVILEGED_INTENTS = (1 << 1) | (1 << 8) | (1 << 15);

const role = (id) => ({ id, name: `role ${id}`, permissions: "0", position: 0 });

/** Discord's event socket, for a bot that starts in one server and has been granted no privileged intent. */
export function attachGateway({ http, host }, token, violations) {
  const server = new WebSocketServer({ server: http });
  const guilds = new Map([[GUILD_ID, [GUILD_ID]]]);
  let sequence = 0;
  const dispatch = (t, d) => {
    sequence += 1;
    for (const socket of server.clients) socket.send(JSON.stringify({ op: OP.dispatch, s: sequence, t, d }));
  };

  function sendGuild(id) {
    const roles = guilds.get(id).map(role);
    dispatch("GUILD_CREATE", { id, name: "Pilots", unavailable: false, channels: [], roles, members: [] });
  }

  function identify(socket, identity) {
    if (identity.token !== token) return socket.close(4004, "Authentication failed.");
    if (identity.intents & PRIVILEGED_INTENTS) {
      violations.push("asked for a privileged intent");
      return socket.close(4014, "Disallowed intent(s).");
    }
    dispatch("READY", {
      v: 10,
      user: BOT_USER,
      guilds: [...guilds.keys()].map((id) => ({ id, unavailable: true })),
      session_id: "session",
      resume_gateway_url: `ws://${host}`,
      application: { id: APPLICATION_ID, flags: 0 },
    });
    for (const id of guilds.keys()) sendGuild(id);
  }

  server.on("connection", (socket) => {
    socket.send(JSON.stringify({ op: OP.hello, d: { heartbeat_interval: 41_250 } }));
    socket.on("message", (data) => {
      const { op, d } = JSON.parse(String(data));
      if (op === OP.heartbeat) socket.send(JSON.stringify({ op: OP.heartbeatAck }));
      if (op === OP.identify) identify(socket, d);
    });
  });

  return {
    dispatch,
    /** The role @everyone has the server's id. */
    addGuild(id) {
      guilds.set(id, [id]);
      sendGuild(id);
      return id;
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
