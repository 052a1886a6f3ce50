package org.sirworkbench.spark;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sirworkbench.diagnostic.Code;
import org.sirworkbench.diagnostic.SirException;

/** The URL of a master. Spark tries one that is not there for a minute, so this looks first. */
record MasterAddress(String url) {
    private static final String STANDALONE = "spark://";
    private static final Pattern HOST = Pattern.compile("(\\[[^]]+]|[^:/\\s]+):(\\d{1,5})");
    private static final int HIGHEST_PORT = 65_535;
    private static final int PATIENCE_MILLIS = 3000;

    /** Whether its executor is in this process. */
    boolean isLocal() {
        return url.matches("local(\\[.*])?");
    }

    boolean isStandalone() {
        return url.startsWith(STANDALONE);
    }

    /**
     * Throws if it is a standalone master, or a list of them, and none takes a connection.
     *
     * @return whether the cluster is on this machine's loopback interface
     */
    boolean reach() {
        if (!isStandalone()) {
            return isLocal();
        }
        List<String> reasons = new ArrayList<>();
        for (InetSocketAddress host : hosts()) {
            try (Socket socket = new Socket()) {
                socket.connect(host, PATIENCE_MILLIS);
                return host.getAddress().isLoopbackAddress();
            } catch (IOException e) {
                reasons.add(e instanceof UnknownHostException ? "no such host" : e.getMessage());
            }
        }
        throw unreachable(String.join("; ", reasons));
    }

    SirException unreachable(String why) {
        return new SirException(
                Code.CLUSTER,
                "the Spark master at " + url + " cannot be reached: " + why,
                "check that it is running, and that this is the URL at the top of its web page");
    }

    private List<InetSocketAddress> hosts() {
        List<InetSocketAddress> hosts = new ArrayList<>();
        for (String one : url.substring(STANDALONE.length()).split(",", -1)) {
            Matcher parts = HOST.matcher(one);
            if (!parts.matches() || Integer.parseInt(parts.group(2)) > HIGHEST_PORT) {
                throw new SirException(
                        Code.CLUSTER, "'" + url + "' does not give a host and a port", "write it as spark://HOST:7077");
            }
            hosts.add(new InetSocketAddress(parts.group(1), Integer.parseInt(parts.group(2))));
        }
        return hosts;
    }
}
