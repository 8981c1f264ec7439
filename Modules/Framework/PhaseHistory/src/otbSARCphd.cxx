// SPDX-License-Identifier: Apache-2.0
// Compensated phase history data (NGA.STND.0068-1): each channel has an array of per-vector parameters (PVP), laid out
// as the XML says, and one of signal vectors. All numbers are big-endian.
#include "otbSARCphdFile.h"
#include "otbSARCphdScene.h"
#include "otbSARError.h"
#include "otbSARPhaseFormats.h"
#include "otbSARProductFiles.h"

#include <boost/endian/conversion.hpp>

#include <map>

namespace otb::sar
{
namespace
{

constexpr Index WordBytes = 8;
constexpr std::size_t MostChannels = 256;

template <class T>
T BigEndian(const unsigned char* bytes)
{
  return boost::endian::endian_load<T, sizeof(T), boost::endian::order::big>(bytes);
}

/** Where a vector's record holds what is needed of it, in bytes. */
class PvpLayout
{
public:
  explicit PvpLayout(const Xml& root) : m_Bytes(root.Count("Data.NumBytesPVP"))
  {
    if (m_Bytes > 1 << 16)
    {
      root.Refuse("NumBytesPVP is over 65536");
    }
    const Xml layout = root.Child("PVP");
    std::vector<bool> isTaken(m_Bytes / WordBytes);
    const auto place = [&](const char* name, Index words = 1)
    {
      const Index first = layout.Child(name).Count("Offset");
      for (Index word = first; word < first + words; ++word)
      {
        if (word >= static_cast<Index>(isTaken.size()) || isTaken[word])
        {
          root.Refuse(Text("its PVP ", name, " overlaps another, or lies beyond NumBytesPVP"));
        }
        isTaken[word] = true;
      }
      return first * WordBytes;
    };
    const auto placeIfAny = [&](const char* name) { return layout.Has(name) ? place(name) : Absent; };
    m_Positions = {place("TxPos", 3), place("RcvPos", 3), place("SRPPos", 3)};
    m_Times = {place("TxTime"), place("RcvTime")};
    m_Sampling = {place("SC0"), place("SCSS")};
    m_Band = {place("FX1"), place("FX2")};
    m_Swath = {place("TOA1"), place("TOA2")};
    m_Gain = placeIfAny("AmpSF");
    m_Signal = placeIfAny("SIGNAL");
  }

  Index Bytes() const
  {
    return m_Bytes;
  }

  bool HoldsSignal(const unsigned char* record) const
  {
    return m_Signal == Absent || BigEndian<std::int64_t>(record + m_Signal) != 0;
  }

  Pulse PulseOf(const unsigned char* record, Index samples) const
  {
    const auto number = [&](Index offset) { return BigEndian<double>(record + offset); };
    const auto position = [&](Index offset) {
      return Vector3(std::array{number(offset), number(offset + WordBytes), number(offset + 2 * WordBytes)}.data());
    };
    Pulse pulse;
    pulse.transmitter = position(m_Positions[0]);
    pulse.receiver = position(m_Positions[1]);
    pulse.reference = position(m_Positions[2]);
    pulse.time = (number(m_Times[0]) + number(m_Times[1])) / 2;
    pulse.swath = {number(m_Swath[0]) * SpeedOfLight, number(m_Swath[1]) * SpeedOfLight};
    pulse.gain = m_Gain == Absent ? 1 : number(m_Gain);
    pulse.frequencyStep = number(m_Sampling[1]);
    // A sample counts if it is less than half a step outside the band.
    const auto sampleAt = [&](Index edge) { return (number(edge) - number(m_Sampling[0])) / pulse.frequencyStep; };
    const double first = std::max(std::ceil(sampleAt(m_Band[0]) - 0.499), 0.0);
    const double last = std::min(std::floor(sampleAt(m_Band[1]) + 0.499), static_cast<double>(samples - 1));
    if (first <= last)
    {
      pulse.firstSample = static_cast<Index>(first);
      pulse.samples = static_cast<Index>(last - first) + 1;
    }
    pulse.firstFrequency = number(m_Sampling[0]) + static_cast<double>(pulse.firstSample) * pulse.frequencyStep;
    return pulse;
  }

private:
  static constexpr Index Absent = -1;

  Index m_Bytes;
  std::array<Index, 3> m_Positions{};
  std::array<Index, 2> m_Times{};
  std::array<Index, 2> m_Sampling{};
  std::array<Index, 2> m_Band{};
  std::array<Index, 2> m_Swath{};
  Index m_Gain = Absent;
  Index m_Signal = Absent;
};

struct SignalFormat
{
  Index sampleBytes;
  void (*decode)(const unsigned char* bytes, Index count, std::array<float, 2> gains, ComplexPixel* samples);
};

template <class TPart>
SignalFormat FormatOf()
{
  return {2 * sizeof(TPart),
          [](const unsigned char* bytes, Index count, std::array<float, 2> gains, ComplexPixel* samples)
          {
            for (Index i = 0; i < count; ++i, bytes += 2 * sizeof(TPart))
            {
              samples[i] = {gains[0] * BigEndian<TPart>(bytes), gains[1] * BigEndian<TPart>(bytes + sizeof(TPart))};
            }
          }};
}

SignalFormat SupportedFormat(const std::string& path, const Xml& root)
{
  const auto refuse = [&](const char* element, const char* remedy)
  {
    throw Error(path, " has the ", element, " \"", root.Words(element).substr(0, 40),
                "\", which is not supported. Ask for the product ", remedy, ".");
  };
  if (root.Words("Global.DomainType") != "FX")
  {
    refuse("Global.DomainType", "in the frequency domain, FX");
  }
  if (root.Has("Data.SignalCompressionID"))
  {
    refuse("Data.SignalCompressionID", "without compression");
  }
  const std::map<std::string, SignalFormat> formats{
      {"CF8", FormatOf<float>()}, {"CI4", FormatOf<std::int16_t>()}, {"CI2", FormatOf<std::int8_t>()}};
  const auto found = formats.find(root.Words("Data.SignalArrayFormat"));
  if (found == formats.end())
  {
    refuse("Data.SignalArrayFormat", "as CF8, CI4 or CI2");
  }
  return found->second;
}

void ReadPulses(const CphdFile& file, const PvpLayout& layout, const Xml& sizes, EchoChannel& channel)
{
  const Index vectors = sizes.Count("NumVectors");
  const Index samples = sizes.Count("NumSamples");
  const CphdFile::Block array = file.ArrayIn("PVP", sizes.Number("PVPArrayByteOffset"), vectors * layout.Bytes());
  std::vector<unsigned char> record(layout.Bytes());
  channel.pulses.reserve(vectors);
  for (Index vector = 0; vector < vectors; ++vector)
  {
    file.Read({array.offset + vector * layout.Bytes(), layout.Bytes()}, record.data());
    if (!layout.HoldsSignal(record.data()))
    {
      continue;
    }
    Pulse pulse = layout.PulseOf(record.data(), samples);
    pulse.vector = vector;
    const char* fault = FaultOf(pulse);
    if (fault != nullptr || (!channel.pulses.empty() && pulse.time <= channel.pulses.back().time))
    {
      ThrowDamaged(file.Path(), Text("vector ", vector, " ", fault != nullptr ? fault : "is no later than the last"));
    }
    channel.pulses.push_back(pulse);
  }
  const auto kept = static_cast<Index>(channel.pulses.size());
  if (kept < 2)
  {
    throw Error("Channel \"", sizes.Words("Identifier"), "\" of ", file.Path(),
                " has fewer than two vectors with signal. Choose another channel, or file.");
  }
  if (kept < vectors)
  {
    channel.findings.notes.push_back(
        Text(vectors - kept, " of ", vectors, " vectors are marked as without signal, and are left out."));
  }
}

} // namespace

PhaseHistory OpenCphd(const std::string& path, const std::string& head)
{
  const auto file = std::make_shared<const CphdFile>(path, head);
  const Xml root = file->ReadXml();
  const SignalFormat format = SupportedFormat(path, root);
  const double sign = root.Number("Global.SGN");
  const std::vector<Xml> arrays = root.Children("Data", "Channel");
  if (std::abs(sign) != 1)
  {
    root.Refuse("its SGN is neither 1 nor -1");
  }
  if (arrays.empty() || arrays.size() > MostChannels ||
      static_cast<int>(arrays.size()) != root.Count("Data.NumCPHDChannels"))
  {
    root.Refuse(Text("it has ", arrays.size(), " channels, which is not NumCPHDChannels, or not 1 to ", MostChannels));
  }
  const PvpLayout layout(root);
  const CphdScene scene(root);

  PhaseHistory history;
  history.format = Text("CPHD ", file->Version(), ", ", root.Words("Data.SignalArrayFormat"));
  history.files = {path};
  history.isPlaced = history.hasTimes = true;
  history.origin = scene.Origin();
  std::vector<Xml> parameters;
  std::vector<CphdFile::Block> signals;
  Index padding = 64;
  for (const Xml& sizes : arrays)
  {
    const Index vectors = sizes.Count("NumVectors");
    const Index samples = sizes.Count("NumSamples");
    if (vectors > MostPulses || samples > MostSamples)
    {
      throw Error(path, " has ", vectors, " vectors of ", samples, " samples, and the limits are ", MostPulses, " and ",
                  MostSamples, ". Ask for the collection in parts.");
    }
    signals.push_back(
        file->ArrayIn("SIGNAL", sizes.Number("SignalArrayByteOffset"), vectors * samples * format.sampleBytes));
    padding = std::max(padding, vectors * format.sampleBytes);
    const Xml& own = parameters.emplace_back(Identified(root, "Channel", "Parameters", sizes.Words("Identifier")));
    const std::string polarisation = own.Words("Polarization.TxPol") + own.Words("Polarization.RcvPol");
    history.channels.push_back({sizes.Words("Identifier"), polarisation.size() == 2 ? polarisation : ""});
  }
  file->RequireFilledBy(signals, padding);

  history.open = [=](std::size_t index)
  {
    EchoChannel channel;
    ReadPulses(*file, layout, arrays.at(index), channel);
    channel.area = scene.AreaOf(parameters[index]);
    channel.dwell = scene.DwellOf(parameters[index]);
    channel.read = [file, format, sign, start = signals[index].offset, length = arrays[index].Count("NumSamples")](
                       const Pulse& pulse, Index first, Index count, ComplexPixel* samples)
    {
      std::vector<unsigned char> bytes(count * format.sampleBytes);
      file->Read({start + (pulse.vector * length + pulse.firstSample + first) * format.sampleBytes,
                  count * format.sampleBytes},
                 bytes.data());
      // The conjugate of a signal with SGN +1 is one with -1.
      format.decode(bytes.data(), count, {static_cast<float>(pulse.gain), static_cast<float>(-sign * pulse.gain)},
                    samples);
      RequireFinite(file->Path(), pulse, samples, count);
    };
    return channel;
  };
  return history;
}

} // namespace otb::sar
