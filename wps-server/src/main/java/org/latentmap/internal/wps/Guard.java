package org.latentmap.internal.wps;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.stream.Stream;
import org.eclipse.jetty.http.HttpCookie;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.jspecify.annotations.Nullable;

/** Access control: checks the token, and keeps the pages of other sites from using the server through a browser. */
record Guard(ServerSettings settings) {
    private static final String COOKIE = "latentmap-token";

    /** Where this client reaches the server, with no slash at the end. */
    String base(Request request) {
        URI given = settings.publicUrl();
        return given != null
                ? given.toString().replaceFirst("/$", "")
                : "http://" + request.getHttpURI().getAuthority();
    }

    /** Checks the token; or with none, that the request was not led here under another site's name (DNS rebinding). */
    void admit(Request request) {
        if (settings.token() == null) {
            if (!request.getHttpURI()
                    .getHost()
                    .matches("(?i)localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)]")) {
                throw OwsException.of(403, "This server answers only as localhost or 127.0.0.1.");
            }
        } else if (!showsToken(request)
                && Request.getCookies(request).stream()
                        .noneMatch(cookie -> cookie.getName().equals(COOKIE) && isToken(cookie.getValue()))) {
            throw OwsException.of(
                    401,
                    "This server needs its token: as 'Authorization: Bearer TOKEN', as the password of basic"
                            + " authentication, or in a browser as /?token=TOKEN.");
        }
    }

    /** Turns the token in a browser's first address into a cookie that other sites' requests do not carry. */
    boolean logIn(@Nullable String decoded, Response response) {
        // Decoding a query turns a plus into a space. A token may hold the one, and never the other.
        String token = decoded == null ? null : decoded.replace(' ', '+');
        if (token == null || !isToken(token)) {
            return false;
        }
        URI given = settings.publicUrl();
        Response.addCookie(
                response,
                HttpCookie.build(COOKIE, token)
                        .httpOnly(true)
                        .secure(given != null && given.getScheme().equals("https"))
                        .sameSite(HttpCookie.SameSite.STRICT)
                        .build());
        return true;
    }

    /** Refuses what a page of another site made a browser send. Other clients send none of these headers. */
    void requireOwnSite(Request request) {
        String site = request.getHeaders().get("Sec-Fetch-Site");
        String own = URI.create(base(request)).resolve("/").toString();
        boolean foreign = Stream.of("Origin", "Referer")
                .map(request.getHeaders()::get)
                .anyMatch(address -> address != null && !(address + "/").startsWith(own));
        // A cookie also comes along from other ports of this host, and such a GET may have none of the headers.
        boolean cookieAlone = settings.token() != null
                && !showsToken(request)
                && request.getMethod().equals("GET")
                && request.getHeaders().get("Referer") == null;
        if (foreign || cookieAlone || (site != null && !site.equals("same-origin") && !site.equals("none"))) {
            throw OwsException.of(
                    403, "A page of another site may not start or stop jobs here. Use this server's own page.");
        }
    }

    private boolean showsToken(Request request) {
        String[] header = requireNonNullElse(request.getHeaders().get("Authorization"), "")
                .split(" +", 2);
        if (header.length < 2) {
            return false;
        }
        if (header[0].equalsIgnoreCase("Basic")
                && header[1].matches("([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?")) {
            return isToken(new String(Base64.getDecoder().decode(header[1]), UTF_8).replaceFirst("^[^:]*:", ""));
        }
        return header[0].equalsIgnoreCase("Bearer") && isToken(header[1]);
    }

    private boolean isToken(String shown) {
        String token = settings.token();
        return token != null && MessageDigest.isEqual(shown.getBytes(UTF_8), token.getBytes(UTF_8));
    }
}
