// SPDX-License-Identifier: Apache-2.0
#include "otbSARSimulationOptions.h"

#include "otbSARError.h"

namespace otb::sar
{

void SimulationOptions::AddNumberFor(const std::vector<SceneKind>& kinds, const std::string& key,
                                     const std::string& name, const std::string& byDefault,
                                     const std::string& description)
{
  m_Options.AddNumber(key, name, byDefault, description);
  m_KindsOf[key] = kinds;
}

void SimulationOptions::AddSceneOptions()
{
  m_Options.AddChoices("scene", "Scene", "What is simulated.",
                       {{"single", "One amplitude image"},
                        {"dual", "The two complex channels of an along-track pair, with movers"},
                        {"repeat", "The amplitudes of two passes, with targets that come and go"},
                        {"frames", "A sequence of amplitude frames as bands, with movers along the columns"},
                        {"staring", "One complex image of a long aperture, with movers along the columns"},
                        {"sea", "Ships and land through a point response, and with -annotation their ghosts"},
                        {"echoes", "The phase history of a staring radar, with movers along azimuth"},
                        {"echopair", "That of two channels along the track, with movers along range"}});
  m_Options.AddNumber("width", "Width", "1024", "In pixels. Unless it is set, -scene echoes takes 96.");
  m_Options.AddNumber("height", "Height", "1024", "In pixels. Unless it is set, -scene echoes takes 96.");
  m_Options.AddNumber("seed", "Seed", "1", "Another whole number gives another scene.");
  AddClutterOptions();
  m_Options.AddNumber("targets", "Targets", "0", "How many there are.");
  m_Options.AddNumber(
      "scr", "Signal-to-clutter ratio", "auto",
      "A target's intensity over the mean of the clutter under it, in dB. With auto it is 20; in frames it is "
      "over clutter and noise, and that of the case, as in echoes; at sea it is 18 to 36, and in echopair 30.");
  const std::vector<SceneKind> stills{SceneKind::Single, SceneKind::Dual, SceneKind::Repeat};
  AddNumberFor(stills, "targetlength", "Target length", "1", "In pixels.");
  AddNumberFor(stills, "targetwidth", "Target width", "1", "In pixels.");
  m_Options.StartGroup("Pairs");
  AddPairOptions();
  m_Options.StartGroup("Sequences");
  AddSequenceOptions();
  m_Options.StartGroup("Sea");
  AddSeaOptions();
  m_Options.StartGroup("Echoes");
  AddEchoOptions();
  m_Options.StartGroup("Place");
  m_Options.AddNumber("lon", "Longitude", "3", "Of the centre, in degrees.");
  m_Options.AddNumber("lat", "Latitude", "54", "Of the centre, in degrees.");
  m_Options.AddNumber("pixelsize", "Pixel size", "10", "In metres.");
}

void SimulationOptions::AddClutterOptions()
{
  m_Options.AddChoices("law", "Clutter law", "The law of the amplitudes. All but single images take rayleigh, k or g0.",
                       {{"rayleigh", "Speckle alone: Rayleigh, or multi-look with -looks"},
                        {"k", "K: speckle times a Gamma texture, as in forest"},
                        {"weibull", "Weibull"},
                        {"lognormal", "Log-normal"},
                        {"g0", "G0: speckle times an inverse Gamma texture, as in towns"}});
  AddNumberFor({SceneKind::Single, SceneKind::Repeat, SceneKind::Sea}, "looks", "Looks", "1",
               "The ENL of the speckle, for the laws rayleigh, k and g0. In a single image it may be fractional.");
  m_Options.AddNumber("order", "Order of the texture", "4", "Its shape, for k and g0. Lower is spikier.");
  m_Options.AddNumber("texturesize", "Texture size", "1",
                      "The texture is constant on squares of this many pixels a side.");
  m_Options.AddNumber("shape", "Weibull shape", "1.5", "Of the amplitude. 2 is Rayleigh, and lower is spikier.");
  m_Options.AddNumber("sigma", "Log-normal spread", "0.5",
                      "The standard deviation of the natural logarithm of the amplitude.");
  m_Options.AddNumber("ramp", "Ramp", "0", "The clutter rises by this many dB from the first column to the last.");
  m_Options.AddNumber("edge", "Edge", "0",
                      "The clutter is this many dB brighter on one side of a line through the centre.");
  m_Options.AddNumber("edgeangle", "Side of the edge", "90",
                      "Where that side lies, in degrees clockwise from the top.");
}

void SimulationOptions::AddPairOptions()
{
  const std::vector<SceneKind> pairs{SceneKind::Dual, SceneKind::Repeat};
  AddNumberFor(pairs, "coherence", "Coherence", "auto",
               "Of the speckle in the two images of a pair. With auto it is 0.97 for dual and 0.6 for repeat.");
  AddNumberFor(pairs, "gain", "Gain error", "0", "The first image of a pair is this many dB stronger than the second.");
  const std::vector<SceneKind> withPoints{SceneKind::Dual, SceneKind::Repeat, SceneKind::Echoes, SceneKind::EchoPair};
  AddNumberFor(withPoints, "scatterers", "Stationary scatterers", "0",
               "How many bright pixels, such as masts or trunks, are the same in both images of a pair, or stand still "
               "among echoes.");
  AddNumberFor(withPoints, "scattererscr", "Their strength", "20", "In dB above the mean of the clutter.");
  AddNumberFor({SceneKind::Dual}, "phase", "Phase error", "0", "Of the interferogram of a dual scene, in radians.");
  AddNumberFor({SceneKind::Dual}, "phaseramp", "Phase ramp", "0", "Its rise from the first column to the last.");
  AddNumberFor({SceneKind::Dual}, "targetphase", "Phase of the movers", "1", "In radians above that of the clutter.");
  AddNumberFor({SceneKind::Repeat}, "vanishing", "Vanishing targets", "0",
               "How many of the targets of a repeat scene are in the earlier pass. The others are in the later one.");
}

void SimulationOptions::AddSequenceOptions()
{
  const std::vector<SceneKind> timed{SceneKind::Frames, SceneKind::Staring, SceneKind::Echoes};
  AddNumberFor(timed, "case", "Case of the paper", "1",
               "Gives the next options their auto values. 1 is movers of 10 to 18 m/s in frames of 0.07 s and 30 m; 2 "
               "is 20 to 40 m/s, 0.042 s and 50 m.");
  AddNumberFor(timed, "frames", "Frames", "100",
               "How many there are. A staring image, or echoes, last as long as they would.");
  AddNumberFor(timed, "interval", "Frame interval", "auto", "In seconds.");
  AddNumberFor({SceneKind::Frames, SceneKind::Staring, SceneKind::Echoes, SceneKind::EchoPair}, "speeds", "Speeds",
               "auto",
               "In metres a second towards the last row, with spaces between them. The movers take them in turn. In "
               "echopair they are away from the radar, and with auto 6 to 14 either way.");
  AddNumberFor({SceneKind::Frames, SceneKind::EchoPair}, "resolution", "Resolution", "auto",
               "From the peak of a mover to its first null, in metres. In echopair, auto is 1.5 pixels.");
  AddNumberFor({SceneKind::Frames, SceneKind::Echoes, SceneKind::EchoPair}, "cnr", "Clutter-to-noise ratio", "10",
               "Of the static clutter to the noise of each frame, in dB.");
  AddNumberFor({SceneKind::Staring}, "centroid", "Doppler centroid", "0", "In cycles a row, from -0.5 to 0.5.");
}

void SimulationOptions::AddSeaOptions()
{
  const std::vector<SceneKind> sea{SceneKind::Sea};
  m_Options.AddOptional(
      Wrapper::ParameterType_InputFilename, "annotation", "Annotation",
      "A Sentinel-1 annotation file. It gives the scene its place, its calibration and, unless -width and "
      "-height cut it, its size. -out is then in whole counts, as the product's measurement is.");
  AddNumberFor(sea, "region", "Region", "all",
               "Only this part is drawn, and the rest is 0: its first column, first row, width and height.");
  AddNumberFor(sea, "lengths", "Ship lengths", "60 330", "The least and the greatest, in metres.");
  AddNumberFor(sea, "pointspread", "Point spread", "auto",
               "The half-power width of the point response, in pixels. With auto it is the annotation's, or 2.");
  AddNumberFor(sea, "landshift", "Shift of the land", "150",
               "How many metres the land lies beside the world coastline, along the rows. With none there is no land.");
  AddNumberFor(sea, "ghosts", "Loss of the ghosts", "21",
               "How many dB the azimuth ambiguities are under their sources, or none. They need -annotation.");
  AddNumberFor(sea, "sigmanought", "Sigma nought", "-20", "Of the sea under an annotation, in dB.");
}

SeaSettings SimulationOptions::GetSea(const Rect& image, const Product* product) const
{
  SeaSettings sea;
  sea.clutter = GetScene();
  sea.clutter.width = image.width;
  sea.clutter.height = image.height;
  sea.clutter.targets = 0;
  sea.region = m_Options.GetRegion("region", image);
  FleetSettings& fleet = sea.fleet;
  fleet.seed = sea.clutter.seed;
  fleet.ships = m_Options.GetInteger("targets", 0, 5000);
  const std::vector<double> lengths = m_Options.GetReals("lengths", 1, 500);
  fleet.lengths = {lengths.front(), lengths.back()};
  if (!m_Options.IsAuto("scr"))
  {
    fleet.contrasts.fill(sea.clutter.targetContrast);
  }
  const auto unlessNone = [&](const char* key, double lowest, double highest)
  {
    return EQUAL(m_Options.GetText(key).c_str(), "none") ? std::nullopt
                                                         : std::optional(m_Options.GetReal(key, lowest, highest));
  };
  sea.landShift = unlessNone("landshift", -5000, 5000);
  const std::optional<double> spread = m_Options.GetOptionalReal("pointspread", 1, 10);
  sea.spread = {spread.value_or(2), spread.value_or(2)};
  if (product == nullptr)
  {
    return sea;
  }
  sea.ghostLoss = unlessNone("ghosts", 0, 100);
  sea.sigmaNought = m_Options.GetReal("sigmanought", -50, 10);
  const auto widthOf = [&](std::size_t axis)
  { return std::clamp(product->resolutions[axis].value_or(0) / product->spacings[axis].value_or(1), 1.0, 10.0); };
  sea.spread = spread ? sea.spread : Point{widthOf(0), widthOf(1)};
  return sea;
}

SequenceSettings SimulationOptions::GetSequence() const
{
  const bool isSlow = m_Options.GetInteger("case", 1, 2) == 1;
  SequenceSettings sequence;
  sequence.frames = m_Options.GetInteger("frames", 1, 10000);
  sequence.interval = m_Options.GetOptionalReal("interval", 1e-6, 1e3).value_or(isSlow ? 0.07 : 0.042);
  sequence.resolution = m_Options.GetOptionalReal("resolution", 1e-3, 1e4).value_or(isSlow ? 30 : 50);
  sequence.pixelSize = GetGrid().pixelSize;
  sequence.clutterToNoise = m_Options.GetReal("cnr", -100, 100);
  sequence.centroid = m_Options.GetReal("centroid", -0.5, 0.5);
  using Values = std::vector<double>;
  sequence.speeds = !m_Options.IsAuto("speeds") ? m_Options.GetReals("speeds", -1000, 1000)
                                                : (isSlow ? Values{10, 12, 14, 16, 18} : Values{20, 25, 30, 35, 40});
  // The paper gives three of the five in each case. The other two lie between them.
  sequence.contrasts = !m_Options.IsAuto("scr") || GetKind() == SceneKind::Staring
                           ? Values{GetScene().targetContrast}
                           : (isSlow ? Values{-3, -3.3, 0.2, -1, -2} : Values{2, 1, -1.4, 0, -1.8});
  return sequence;
}

SceneKind SimulationOptions::GetKind() const
{
  const auto kind = m_Options.GetChoice<SceneKind>("scene");
  for (const auto& [key, kinds] : m_KindsOf)
  {
    if (m_Options.IsChanged(key) && std::count(kinds.begin(), kinds.end(), kind) == 0)
    {
      throw Error("-", key, " means nothing for -scene ", m_Options.GetString("scene"),
                  ". Leave it out, or choose its scene.");
    }
  }
  if (kind != SceneKind::Sea && m_Options.IsGiven("annotation"))
  {
    throw Error("-annotation is for -scene sea. Choose that, or leave it out.");
  }
  return kind;
}

SimulatedGrid SimulationOptions::GetGrid() const
{
  SimulatedGrid grid;
  // The whole aperture of echoes resolves each pixel into hundreds.
  const auto side = [&](const char* key)
  {
    return m_Options.GetChoice<SceneKind>("scene") == SceneKind::Echoes && !m_Options.IsSetByUser(key)
               ? 96
               : m_Options.GetInteger(key, 1, 1000000);
  };
  grid.width = side("width");
  grid.height = side("height");
  grid.longitude = m_Options.GetReal("lon", -180, 180);
  grid.latitude = m_Options.GetReal("lat", -80, 84);
  grid.pixelSize = m_Options.GetReal("pixelsize", 1e-3, 1e4);
  return grid;
}

void SimulationOptions::ReadLaw(SceneSettings& settings) const
{
  const SimulatedLaw law = settings.law = m_Options.GetChoice<SimulatedLaw>("law");
  const auto onlyFor = [&](const char* key, bool applies, double lowest, double highest)
  {
    if (!applies && m_Options.IsChanged(key))
    {
      throw Error("-", key, " means nothing for -law ", m_Options.GetString("law"),
                  ". Leave it out, or choose its law.");
    }
    return m_Options.GetReal(key, lowest, highest);
  };
  const bool isTextured = law == SimulatedLaw::K || law == SimulatedLaw::G0;
  const bool hasSpeckle = isTextured || law == SimulatedLaw::Speckle;
  if (!hasSpeckle && GetKind() != SceneKind::Single)
  {
    throw Error("-law ", m_Options.GetString("law"),
                " has no complex speckle, which this scene needs. Choose rayleigh, k or g0.");
  }
  settings.looks = onlyFor("looks", hasSpeckle, 1, 1000);
  if (GetKind() == SceneKind::Repeat || GetKind() == SceneKind::Sea)
  {
    settings.looks = m_Options.GetInteger("looks", 1, 1000);
  }
  onlyFor("texturesize", isTextured, 1, 10000);
  settings.textureSize = m_Options.GetInteger("texturesize", 1, 10000);
  const double order = onlyFor("order", isTextured, law == SimulatedLaw::G0 ? 1.01 : 0.1, 1000);
  const double shape = onlyFor("shape", law == SimulatedLaw::Weibull, 0.3, 20);
  const double sigma = onlyFor("sigma", law == SimulatedLaw::LogNormal, 0.01, 3);
  settings.shape = hasSpeckle ? order : (law == SimulatedLaw::Weibull ? shape : sigma);
}

SceneSettings SimulationOptions::GetScene() const
{
  SceneSettings settings;
  settings.width = GetGrid().width;
  settings.height = GetGrid().height;
  settings.seed = m_Options.GetInteger("seed", 0, std::numeric_limits<int>::max());
  ReadLaw(settings);
  settings.ramp = m_Options.GetReal("ramp", -100, 100);
  settings.edge = m_Options.GetReal("edge", -100, 100);
  settings.edgeAngle = m_Options.GetReal("edgeangle", -360, 360);
  settings.targets = m_Options.GetInteger("targets", 0, 10000000);
  settings.targetContrast = m_Options.GetOptionalReal("scr", -100, 100).value_or(20);
  settings.targetLength = m_Options.GetReal("targetlength", 1, 1000);
  settings.targetWidth = m_Options.GetReal("targetwidth", 1, 1000);
  return settings;
}

PairSettings SimulationOptions::GetPair() const
{
  PairSettings pair;
  pair.coherence = m_Options.GetOptionalReal("coherence", 0, 1).value_or(GetKind() == SceneKind::Dual ? 0.97 : 0.6);
  pair.gain = m_Options.GetReal("gain", -100, 100);
  pair.scatterers = m_Options.GetInteger("scatterers", 0, 100000000);
  pair.scattererContrast = m_Options.GetReal("scattererscr", -100, 100);
  pair.phase = m_Options.GetReal("phase", -1000, 1000);
  pair.phaseRamp = m_Options.GetReal("phaseramp", -1e6, 1e6);
  pair.targetPhase = m_Options.GetReal("targetphase", -1000, 1000);
  pair.vanishing = m_Options.GetInteger("vanishing", 0, m_Options.GetInteger("targets", 0, 10000000));
  return pair;
}

} // namespace otb::sar
