package org.latentmap.internal.space;

import java.util.List;

/**
 * A place in Earth-centred Cartesian coordinates, in metres. Distances are straight lines through the Earth, because a
 * kernel that is positive definite in three dimensions then stays so on the globe. Such a chord is shorter than the way
 * over the ground by 0.1% at 1,000 km, and by less at shorter distances.
 */
public record Position(double x, double y, double z) {
    private static final double WGS84_RADIUS = 6_378_137;
    private static final double WGS84_ECCENTRICITY_SQUARED = 6.694_379_990_14e-3;

    /** The point on the WGS 84 ellipsoid at these degrees. */
    public static Position ofLonLat(double longitude, double latitude) {
        double lambda = Math.toRadians(longitude);
        double phi = Math.toRadians(latitude);
        double sin = Math.sin(phi);
        double normal = WGS84_RADIUS / Math.sqrt(1 - WGS84_ECCENTRICITY_SQUARED * sin * sin);
        double fromAxis = normal * Math.cos(phi);
        return new Position(
                fromAxis * Math.cos(lambda),
                fromAxis * Math.sin(lambda),
                normal * (1 - WGS84_ECCENTRICITY_SQUARED) * sin);
    }

    public static Position centroid(List<Position> positions) {
        double x = 0;
        double y = 0;
        double z = 0;
        for (Position position : positions) {
            x += position.x;
            y += position.y;
            z += position.z;
        }
        return new Position(x / positions.size(), y / positions.size(), z / positions.size());
    }

    /**
     * The middle of the positions on the Earth's surface. Their centroid lies underground, so it is moved outwards to
     * their mean distance from the Earth's centre.
     */
    public static Position middle(List<Position> positions) {
        Position origin = new Position(0, 0, 0);
        Position centroid = centroid(positions);
        double lift =
                positions.stream().mapToDouble(origin::metresTo).average().orElseThrow() / origin.metresTo(centroid);
        return new Position(lift * centroid.x, lift * centroid.y, lift * centroid.z);
    }

    /** The axis, 0 to 2, along which the positions spread most. */
    public static int widestAxis(List<Position> positions) {
        return widestAxis(
                positions.size(), (index, axis) -> positions.get(index).along(axis));
    }

    /** Positions that are held in some other form. */
    interface Coordinates {
        double along(int index, int axis);
    }

    static int widestAxis(int count, Coordinates positions) {
        int widest = 0;
        double greatest = -1;
        for (int axis = 0; axis < 3; axis++) {
            double low = Double.POSITIVE_INFINITY;
            double high = Double.NEGATIVE_INFINITY;
            for (int index = 0; index < count; index++) {
                double value = positions.along(index, axis);
                low = Math.min(low, value);
                high = Math.max(high, value);
            }
            if (high - low > greatest) {
                greatest = high - low;
                widest = axis;
            }
        }
        return widest;
    }

    public double along(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    public double metresTo(Position other) {
        double dx = x - other.x;
        double dy = y - other.y;
        double dz = z - other.z;
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
}
