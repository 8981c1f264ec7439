// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARSimulationOptions_h
#define otbSARSimulationOptions_h

#include "otbSAREchoModel.h"
#include "otbSAROptions.h"
#include "otbSARPairModel.h"
#include "otbSARSceneImageSource.h"
#include "otbSARSeaModel.h"
#include "otbSARSequenceModel.h"

namespace otb::sar
{

enum class SceneKind
{
  Single,
  Dual,
  Repeat,
  Frames,
  Staring,
  Sea,
  Echoes,
  EchoPair
};

/** The options of SARSimulation. One that means nothing for the chosen scene is refused. */
class SimulationOptions
{
public:
  explicit SimulationOptions(Options& options) : m_Options(options)
  {
  }

  void AddSceneOptions();

  /** Throws Error if an option is set that this kind of scene has no use for. */
  SceneKind GetKind() const;
  SimulatedGrid GetGrid() const;
  SceneSettings GetScene() const;
  PairSettings GetPair() const;
  SequenceSettings GetSequence() const;
  /** `product` is that of -annotation, or null. */
  SeaSettings GetSea(const Rect& image, const Product* product) const;
  EchoSettings GetEchoes() const;
  bool MakesEchoes() const;

private:
  void AddClutterOptions();
  void AddPairOptions();
  void AddSequenceOptions();
  void AddSeaOptions();
  void AddEchoOptions();
  void AddNumberFor(const std::vector<SceneKind>& kinds, const std::string& key, const std::string& name,
                    const std::string& byDefault, const std::string& description);
  void ReadLaw(SceneSettings& settings) const;

  Options& m_Options;
  /** The scenes that an option is for, unless it is for all. */
  std::map<std::string, std::vector<SceneKind>> m_KindsOf;
};

} // namespace otb::sar

#endif
