// SPDX-License-Identifier: Apache-2.0
#include "otbSARCphdXml.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

template <class... TParts>
std::string Tag(const std::string& nameAndAttributes, const TParts&... parts)
{
  return Text(std::setprecision(17), "<", nameAndAttributes, ">", parts..., "</",
              nameAndAttributes.substr(0, nameAndAttributes.find(' ')), ">");
}

std::string XyzTag(const char* name, const Vector3& vector)
{
  return Tag(name, Tag("X", vector[0]), Tag("Y", vector[1]), Tag("Z", vector[2]));
}

std::string LatLonTags(const Vector3& position)
{
  const Point lonLat = PlaceOf(position).lonLat;
  return Tag("Lat", lonLat.y) + Tag("Lon", lonLat.x);
}

double SendingTime(const SpotlightCollection::Vector& vector)
{
  return vector.pulse.time - vector.delay / 2;
}

double LastFrequency(const Pulse& pulse)
{
  return pulse.firstFrequency + pulse.Bandwidth() - pulse.frequencyStep;
}

std::string GlobalTag(const SpotlightCollection& collection)
{
  const Pulse pulse = collection.vectorOf(0, 0).pulse;
  return Tag(
      "Global", Tag("DomainType", "FX"), Tag("SGN", -1),
      Tag("Timeline", Tag("CollectionStart", "2000-01-01T00:00:00Z"),
          Tag("TxTime1", SendingTime(collection.vectorOf(0, 0))),
          Tag("TxTime2", SendingTime(collection.vectorOf(0, collection.pulses - 1)))),
      Tag("FxBand", Tag("FxMin", pulse.firstFrequency), Tag("FxMax", LastFrequency(pulse))),
      Tag("TOASwath", Tag("TOAMin", pulse.swath[0] / SpeedOfLight), Tag("TOAMax", pulse.swath[1] / SpeedOfLight)));
}

std::string SceneTag(const SpotlightCollection& collection)
{
  const Vector3 origin = collection.vectorOf(0, 0).pulse.reference;
  const Point half{collection.size.x / 2, collection.size.y / 2};
  std::string corners;
  int index = 0;
  for (const Point sign : {Point{-1, -1}, Point{-1, 1}, Point{1, 1}, Point{1, -1}})
  {
    corners += Tag(Text("IACP index=\"", ++index, "\""), LatLonTags(origin + collection.axes[0] * (sign.x * half.x) +
                                                                    collection.axes[1] * (sign.y * half.y)));
  }
  return Tag(
      "SceneCoordinates", Tag("EarthModel", "WGS_84"),
      Tag("IARP", XyzTag("ECF", origin), Tag("LLH", LatLonTags(origin), Tag("HAE", PlaceOf(origin).height))),
      Tag("ReferenceSurface", Tag("Planar", XyzTag("uIAX", collection.axes[0]), XyzTag("uIAY", collection.axes[1]))),
      Tag("ImageArea", Tag("X1Y1", Tag("X", -half.x), Tag("Y", -half.y)),
          Tag("X2Y2", Tag("X", half.x), Tag("Y", half.y))),
      Tag("ImageAreaCornerPoints", corners));
}

std::string DataAndChannelTags(const SpotlightCollection& collection)
{
  const Pulse pulse = collection.vectorOf(0, 0).pulse;
  std::string arrays;
  std::string parameters;
  Index before = 0;
  for (const std::string& name : collection.channels)
  {
    arrays +=
        Tag("Channel", Tag("Identifier", name), Tag("NumVectors", collection.pulses), Tag("NumSamples", pulse.samples),
            Tag("SignalArrayByteOffset", before * pulse.samples * Index{sizeof(ComplexPixel)}),
            Tag("PVPArrayByteOffset", before * PvpBytes(collection)));
    before += collection.pulses;
    parameters += Tag("Parameters", Tag("Identifier", name), Tag("RefVectorIndex", collection.pulses / 2),
                      Tag("FXFixed", "true"), Tag("TOAFixed", "true"), Tag("SRPFixed", "true"),
                      Tag("Polarization", Tag("TxPol", "V"), Tag("RcvPol", "V")), Tag("FxC", pulse.CentreFrequency()),
                      Tag("FxBW", LastFrequency(pulse) - pulse.firstFrequency),
                      Tag("TOASaved", (pulse.swath[1] - pulse.swath[0]) / SpeedOfLight),
                      Tag("DwellTimes", Tag("CODId", "all"), Tag("DwellId", "all")));
  }
  return Tag("Data", Tag("SignalArrayFormat", "CF8"), Tag("NumBytesPVP", PvpBytes(collection)),
             Tag("NumCPHDChannels", collection.channels.size()), arrays, Tag("NumSupportArrays", 0)) +
         Tag("Channel", Tag("RefChId", collection.channels[0]), Tag("FXFixedCPHD", "true"), Tag("TOAFixedCPHD", "true"),
             Tag("SRPFixedCPHD", "true"), parameters);
}

std::string PvpTag(const SpotlightCollection& collection)
{
  std::string tags;
  std::size_t offset = 0;
  for (const auto& [name, numbers] : PvpOf(collection.vectorOf(0, 0)))
  {
    tags += Tag(name, Tag("Offset", offset), Tag("Size", numbers.size()),
                Tag("Format", numbers.size() == 1 ? "F8" : "X=F8;Y=F8;Z=F8;"));
    offset += numbers.size();
  }
  return Tag("PVP", tags);
}

std::string DwellTag(TimeSpan dwell)
{
  const auto constant = [](const std::string& name, double value)
  {
    return Tag(name, Tag("Identifier", "all"),
               Tag(name + R"(Poly order1="0" order2="0")", Tag(R"(Coef exponent1="0" exponent2="0")", value)));
  };
  return Tag("Dwell", Tag("NumCODTimes", 1), constant("CODTime", dwell.At(0.5)), Tag("NumDwellTimes", 1),
             constant("DwellTime", dwell.Length()));
}

std::string ReferenceGeometryTag(const SpotlightCollection::Vector& vector, TimeSpan dwell)
{
  const auto degrees = [](double radians) { return radians * 180 / M_PI; };
  const Vector3 ground = vector.pulse.reference;
  const Vector3 radar = vector.pulse.PhaseCentre();
  const Vector3 velocity = (vector.transmitterVelocity + vector.receiverVelocity) / 2;
  const GroundAxes compass = GroundAxes::NorthUp(ground, true);
  const auto bearing = [&](const Vector3& direction)
  { return std::fmod(degrees(std::atan2(compass.Of(direction).x, compass.Of(direction).y)) + 360, 360); };
  const Vector3 up = compass.Up();
  const Vector3 toRadar = UnitVector(radar - ground);
  const bool looksLeft = itk::CrossProduct(radar, velocity) * toRadar < 0;
  const Vector3 slantNormal = UnitVector(itk::CrossProduct(toRadar, velocity)) * (looksLeft ? 1.0 : -1.0);
  const double graze = degrees(std::asin(toRadar * up));
  return Tag("ReferenceGeometry", Tag("SRP", XyzTag("ECF", ground), XyzTag("IAC", Vector3(0.0))),
             Tag("ReferenceTime", vector.pulse.time), Tag("SRPCODTime", dwell.At(0.5)),
             Tag("SRPDwellTime", dwell.Length()),
             Tag("Monostatic", XyzTag("ARPPos", radar), XyzTag("ARPVel", velocity),
                 Tag("SideOfTrack", looksLeft ? "L" : "R"), Tag("SlantRange", (radar - ground).GetNorm()),
                 Tag("GroundRange", ground.GetNorm() * std::acos(UnitVector(radar) * UnitVector(ground))),
                 Tag("DopplerConeAngle", degrees(std::acos(-toRadar * UnitVector(velocity)))), Tag("GrazeAngle", graze),
                 Tag("IncidenceAngle", 90 - graze), Tag("AzimuthAngle", bearing(toRadar)),
                 Tag("TwistAngle", -degrees(std::asin(slantNormal * UnitVector(itk::CrossProduct(up, toRadar))))),
                 Tag("SlopeAngle", degrees(std::acos(up * slantNormal))), Tag("LayoverAngle", bearing(-slantNormal))));
}

} // namespace

std::vector<std::pair<const char*, std::vector<double>>> PvpOf(const SpotlightCollection::Vector& vector)
{
  const auto xyz = [](const Vector3& value) { return std::vector{value[0], value[1], value[2]}; };
  const Pulse& pulse = vector.pulse;
  const auto rangeRate = [&](const Vector3& antenna, const Vector3& velocity)
  { return velocity * UnitVector(antenna - pulse.reference); };
  const double pathRate =
      rangeRate(pulse.transmitter, vector.transmitterVelocity) + rangeRate(pulse.receiver, vector.receiverVelocity);
  return {{"TxTime", {SendingTime(vector)}},
          {"TxPos", xyz(pulse.transmitter)},
          {"TxVel", xyz(vector.transmitterVelocity)},
          {"RcvTime", {SendingTime(vector) + vector.delay}},
          {"RcvPos", xyz(pulse.receiver)},
          {"RcvVel", xyz(vector.receiverVelocity)},
          {"SRPPos", xyz(pulse.reference)},
          {"aFDOP", {-pathRate / SpeedOfLight}},
          {"aFRR1", {0}},
          {"aFRR2", {0}},
          {"FX1", {pulse.firstFrequency}},
          {"FX2", {LastFrequency(pulse)}},
          {"TOA1", {pulse.swath[0] / SpeedOfLight}},
          {"TOA2", {pulse.swath[1] / SpeedOfLight}},
          {"TDTropoSRP", {0}},
          {"SC0", {pulse.firstFrequency}},
          {"SCSS", {pulse.frequencyStep}}};
}

Index PvpBytes(const SpotlightCollection& collection)
{
  std::size_t numbers = 0;
  for (const auto& parameter : PvpOf(collection.vectorOf(0, 0)))
  {
    numbers += parameter.second.size();
  }
  return static_cast<Index>(numbers * sizeof(double));
}

std::string CphdXmlOf(const SpotlightCollection& collection)
{
  const TimeSpan dwell{collection.vectorOf(0, 0).pulse.time, collection.vectorOf(0, collection.pulses - 1).pulse.time};
  return Tag(R"(CPHD xmlns="http://api.nsgreg.nga.mil/schema/cphd/1.0.1")",
             Tag("CollectionID", Tag("CollectorName", collection.collector), Tag("CoreName", collection.collector),
                 Tag("CollectType", "MONOSTATIC"), Tag("RadarMode", Tag("ModeType", "SPOTLIGHT")),
                 Tag("Classification", "UNCLASSIFIED"), Tag("ReleaseInfo", "UNRESTRICTED")),
             GlobalTag(collection), SceneTag(collection), DataAndChannelTags(collection), PvpTag(collection),
             DwellTag(dwell), ReferenceGeometryTag(collection.vectorOf(0, collection.pulses / 2), dwell));
}

} // namespace otb::sar
