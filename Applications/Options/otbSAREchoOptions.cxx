// SPDX-License-Identifier: Apache-2.0
// The members of SimulationOptions for the scenes that are phase histories.
#include "otbSARSimulationOptions.h"

namespace otb::sar
{

void SimulationOptions::AddEchoOptions()
{
  const std::vector<SceneKind> echoes{SceneKind::Echoes, SceneKind::EchoPair};
  AddNumberFor(echoes, "altitude", "Altitude", "1000000", "Of the radar, in metres.");
  AddNumberFor(echoes, "incidence", "Incidence", "35", "At the centre, in degrees. From 10 to 80.");
  AddNumberFor(echoes, "platformspeed", "Platform speed", "auto",
               "In metres a second. With auto it is that of a circular orbit, or 100 under an altitude of 100 km.");
  AddNumberFor(echoes, "wavelength", "Wavelength", "0.03125", "In metres.");
  AddNumberFor(echoes, "bandwidth", "Bandwidth", "auto",
               "In hertz. With auto it is 420e6 for echoes, and for echopair gives square cells.");
  AddNumberFor({SceneKind::EchoPair}, "baseline", "Effective baseline", "auto",
               "Between the two-way phase centres, in metres. With auto, the platform flies it in half a millisecond.");
}

bool SimulationOptions::MakesEchoes() const
{
  return GetKind() == SceneKind::Echoes || GetKind() == SceneKind::EchoPair;
}

EchoSettings SimulationOptions::GetEchoes() const
{
  EchoSettings echoes;
  echoes.altitude = m_Options.GetReal("altitude", 10, 4e7);
  echoes.incidence = m_Options.GetReal("incidence", 10, 80);
  echoes.platformSpeed = m_Options.GetOptionalReal("platformspeed", 1, 2e4).value_or(UsualSpeedAt(echoes.altitude));
  echoes.wavelength = m_Options.GetReal("wavelength", 1e-3, 10);
  echoes.bandwidth = m_Options.GetOptionalReal("bandwidth", 1e4, 1e11);
  echoes.scatterers = m_Options.GetInteger("scatterers", 0, 100000);
  echoes.scattererContrast = m_Options.GetReal("scattererscr", -100, 100);
  const SequenceSettings sequence = GetSequence();
  echoes.clutterToNoise = sequence.clutterToNoise;
  echoes.speeds = sequence.speeds;
  echoes.contrasts = sequence.contrasts;
  if (GetKind() == SceneKind::Echoes)
  {
    echoes.bandwidth = echoes.bandwidth.value_or(420e6);
    echoes.frames = sequence.frames;
    echoes.interval = sequence.interval;
    return echoes;
  }
  echoes.baseline = m_Options.GetOptionalReal("baseline", 1e-3, 1e3).value_or(echoes.platformSpeed / 2000);
  echoes.resolution = m_Options.IsAuto("resolution") ? 1.5 * sequence.pixelSize : sequence.resolution;
  echoes.speeds = m_Options.IsAuto("speeds") ? std::vector<double>{6, -8, 10, -12, 14} : echoes.speeds;
  echoes.contrasts = m_Options.IsAuto("scr") ? std::vector<double>{30} : echoes.contrasts;
  return echoes;
}

} // namespace otb::sar
