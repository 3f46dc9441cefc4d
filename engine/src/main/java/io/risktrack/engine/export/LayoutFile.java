package io.risktrack.engine.export;

import io.risktrack.association.model.AssociationOptions;
import io.risktrack.association.model.SensorModel;
import io.risktrack.association.model.SensorOptions;
import io.risktrack.formats.geo.Frame;
import io.risktrack.formats.model.Model;
import io.risktrack.formats.model.Station;
import io.risktrack.formats.output.JsonText;
import io.risktrack.formats.record.Row;
import io.risktrack.formats.zone.Region;
import io.risktrack.formats.zone.Zone;
import io.risktrack.formats.zone.Zones;
import io.risktrack.motion.MarkovChain;
import java.util.Arrays;
import java.util.List;

/** What a map needs to know of the models: their origins, their sensors and their zones. */
public final class LayoutFile {
  private final JsonText json = new JsonText();

  private LayoutFile() {}

  /**
   * Returns the file's bytes.
   *
   * @param interval the seconds in which a target has at most one estimate
   * @param settle the seconds at the start of each target's estimates that are not scored
   */
  public static byte[] of(List<Model> models, double interval, double settle) {
    LayoutFile file = new LayoutFile();
    file.json.start().key("models").open('{');
    models.forEach(model -> file.model(model, interval, settle));
    return file.json.close('}').finish();
  }

  private void model(Model model, double interval, double settle) {
    json.key(model.name())
        .open('{')
        .field("timeout", model.policy().timeoutMicros() / 1e6 + interval)
        .field("settle", settle);
    Frame frame = model.frame();
    if (frame != null) {
      json.key("origin")
          .open('{')
          .field(Row.LAT, frame.lat())
          .field(Row.LON, frame.lon())
          .close('}');
    } else if (model.perTrack()) {
      json.field("origin", "per-track");
    }
    if (model.dynamics() instanceof MarkovChain chain) {
      json.field("circumference", chain.circumference());
    }
    json.key("sensors").open('{');
    model.stations().all().forEach(station -> sensor(model, station));
    json.close('}').key("zones").open('[');
    Zones zones = model.zones();
    if (zones != null) {
      zones.all().forEach(this::zone);
    }
    json.close(']').close('}');
  }

  private void sensor(Model model, Station station) {
    json.key(station.name()).open('{');
    Frame.Projected at = station.at();
    Frame.LatLon site = station.site().latLon();
    if (model.perTrack() && site != null) {
      json.field(Row.LAT, site.lat()).field(Row.LON, site.lon());
    } else if (!model.perTrack() && at != null) {
      json.field(Row.X, at.place().x()).field(Row.Y, at.place().y());
    }
    AssociationOptions association = model.association();
    SensorModel sensor = association == null ? null : association.sensor(station.name());
    if (sensor != null) {
      SensorOptions options = sensor.options();
      json.key("coverage")
          .open('{')
          .field("nearest", options.nearest())
          .field("farthest", options.farthest());
      json.field("start", options.sectorStart()).field("width", options.sectorWidth()).close('}');
    }
    json.close('}');
  }

  /** On the globe, x is a longitude and y a latitude. */
  private void zone(Zone zone) {
    json.open('{').field("name", zone.name()).field("alert", zone.leave() ? "leave" : "enter");
    if (zone.shape() instanceof Zone.Disc disc) {
      json.field(Row.X, disc.x()).field(Row.Y, disc.y()).field("radius", disc.radius());
    } else if (zone.shape() instanceof Zone.Escort escort) {
      json.field("sensor", escort.sensor()).field("radius", escort.radius());
    } else if (zone.shape() instanceof Region region) {
      json.key("rings").open('[');
      for (double[] ring : region.rings()) {
        json.open('[');
        Arrays.stream(ring).forEach(json::number);
        json.close(']');
      }
      json.close(']');
    }
    json.close('}');
  }
}
