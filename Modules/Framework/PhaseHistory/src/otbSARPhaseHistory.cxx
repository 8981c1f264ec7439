// SPDX-License-Identifier: Apache-2.0
#include "otbSARPhaseHistory.h"

#include "otbSARError.h"
#include "otbSARPhaseFormats.h"
#include "otbSARProductFiles.h"

#include <boost/algorithm/string.hpp>

namespace otb::sar
{
namespace
{

std::vector<std::string> MatFilesIn(const std::string& folder)
{
  std::vector<std::string> files;
  for (const std::string& name : NamesIn(folder))
  {
    if (boost::iends_with(name, ".mat") && name.front() != '.')
    {
      files.emplace_back(CPLFormFilename(folder.c_str(), name.c_str(), nullptr));
    }
  }
  return files;
}

[[noreturn]] void RefuseOtherFormat(const std::string& path, const std::string& head)
{
  const char* kind = "is no phase history that can be read";
  if (boost::starts_with(head, "CRSD"))
  {
    kind = "is CRSD, whose echoes are not yet compensated";
  }
  else if (boost::starts_with(head, "NITF") || boost::starts_with(head, "II*") || boost::starts_with(head, "MM"))
  {
    kind = "is an image already, such as SICD or GeoTIFF";
  }
  else if (head.empty())
  {
    kind = Exists(path) ? "is empty, cannot be read, or is a folder without .mat files" : "does not exist";
  }
  throw Error(path, " ", kind, ". Give a CPHD file, or the .mat files of AFRL's Gotcha.");
}

} // namespace

std::size_t PhaseHistory::ChannelNamed(const std::string& name) const
{
  const std::array<std::function<std::string(std::size_t)>, 3> namings{
      [&](std::size_t index) { return channels[index].identifier; }, [](std::size_t index) { return Text(index + 1); },
      [&](std::size_t index) { return channels[index].polarisation; }};
  for (const auto& nameOf : namings)
  {
    std::vector<std::size_t> matches;
    for (std::size_t index = 0; index < channels.size() && !name.empty(); ++index)
    {
      matches.insert(matches.end(), EQUAL(nameOf(index).c_str(), name.c_str()) ? 1 : 0, index);
    }
    if (matches.size() == 1)
    {
      return matches[0];
    }
  }
  throw Error("\"", name, "\" does not name one channel. Give as -channel one of ", ListOfChannels(), ".");
}

std::string PhaseHistory::ListOfChannels() const
{
  std::vector<std::string> items;
  for (const auto& [identifier, polarisation] : channels)
  {
    const bool showsPolarisation = !polarisation.empty() && polarisation != identifier;
    items.push_back(
        Text(items.size() + 1, " (\"", identifier, "\"", showsPolarisation ? ", " + polarisation : "", ")"));
  }
  return boost::join(items, ", ");
}

const char* FaultOf(const Pulse& pulse)
{
  // In metres, beyond the Moon.
  constexpr double farthest = 1e9;
  for (const Vector3& antenna : {pulse.transmitter, pulse.receiver})
  {
    if (!(antenna.GetNorm() < farthest && pulse.reference.GetNorm() < farthest &&
          (antenna - pulse.reference).GetNorm() > 0.01))
    {
      return "has an impossible position";
    }
  }
  if (!(std::abs(pulse.time) < 1e10))
  {
    return "has an impossible time";
  }
  if (!(pulse.firstFrequency > 0 && pulse.frequencyStep > 1e-3 && pulse.firstFrequency + pulse.Bandwidth() < 1e13))
  {
    return "has impossible frequencies";
  }
  if (pulse.samples < 2)
  {
    return "has fewer than two samples within its band";
  }
  if (!(pulse.swath[0] < pulse.swath[1] && std::isfinite(pulse.swath[1] - pulse.swath[0])))
  {
    return "has an impossible swath";
  }
  return std::abs(pulse.gain) < 1e30 ? nullptr : "has an impossible scale factor";
}

void RequireFinite(const std::string& file, const Pulse& pulse, const ComplexPixel* samples, Index count)
{
  const auto* parts = reinterpret_cast<const float*>(samples);
  if (std::count_if(parts, parts + 2 * count, [](float part) { return std::abs(part) < 1e30F; }) < 2 * count)
  {
    ThrowDamaged(file, Text("vector ", pulse.vector, " has a sample that is infinite or no number"));
  }
}

PhaseHistory OpenPhaseHistory(const std::vector<std::string>& paths)
{
  std::vector<std::string> matFiles;
  for (const std::string& path : paths)
  {
    const std::string head = HeadOf(path);
    if (boost::starts_with(head, "CPHD/"))
    {
      if (paths.size() > 1)
      {
        throw Error(path, " is a CPHD file, which is a whole collection. Give it alone.");
      }
      return OpenCphd(path, head);
    }
    const std::vector<std::string> files = boost::starts_with(head, "MATLAB") ? std::vector{path} : MatFilesIn(path);
    if (files.empty())
    {
      RefuseOtherFormat(path, head);
    }
    matFiles.insert(matFiles.end(), files.begin(), files.end());
  }
  if (matFiles.empty())
  {
    throw Error("No phase history is named. Give a CPHD file, or the .mat files of AFRL's Gotcha.");
  }
  return OpenGotcha(matFiles);
}

} // namespace otb::sar
