// SPDX-License-Identifier: Apache-2.0
// AFRL's Gotcha volumetric data set (Casteel et al., Proc. SPIE 6568, 2007). A file is a degree of a circular pass: a
// struct "data" with the samples fp, their frequencies freq, and the antenna's x, y and z from the scene's centre.
#include "otbSARError.h"
#include "otbSARMatStructure.h"
#include "otbSARPhaseFormats.h"
#include "otbSARProductFiles.h"

#include <matio.h>

#include <deque>
#include <mutex>

namespace otb::sar
{
namespace
{

using MatVariable = std::unique_ptr<matvar_t, void (*)(matvar_t*)>;

class GotchaFile
{
public:
  explicit GotchaFile(std::string path) : m_Path(std::move(path))
  {
    RequireSoundMatFile(m_Path);
    Mat_LogInitFunc("", [](int /*level*/, char* /*message*/) {});
    m_File.reset(Mat_Open(m_Path.c_str(), MAT_ACC_RDONLY));
    m_Data.reset(m_File ? Mat_VarReadInfo(m_File.get(), "data") : nullptr);
    if (!m_Data || m_Data->class_type != MAT_C_STRUCT || m_Data->data == nullptr || CountOf(*m_Data) != 1 ||
        !HasNames(*m_Data))
    {
      throw Error(m_Path, " has no struct \"data\". Of MAT-files, give those of AFRL's Gotcha.");
    }
  }

  std::vector<double> Reals(const char* name) const
  {
    const matvar_t& field = Load(name, /*isComplex=*/false);
    std::vector<double> values(CountOf(field));
    for (std::size_t index = 0; index < values.size(); ++index)
    {
      values[index] = ValueOf(field, field.data, index);
    }
    return values;
  }

  /** Pulse after pulse. */
  std::vector<ComplexPixel> Samples(Index samples, Index pulses) const
  {
    RequireShape(samples, pulses);
    const matvar_t& field = Load("fp", /*isComplex=*/true);
    const auto& parts = *static_cast<const mat_complex_split_t*>(field.data);
    std::vector<ComplexPixel> values(CountOf(field));
    for (std::size_t index = 0; index < values.size(); ++index)
    {
      values[index] = ComplexPixel(std::complex(ValueOf(field, parts.Re, index), ValueOf(field, parts.Im, index)));
    }
    return values;
  }

  void RequireShape(Index samples, Index pulses) const
  {
    if (const matvar_t& field = Field("fp", /*isComplex=*/true);
        static_cast<Index>(field.dims[0]) != samples || static_cast<Index>(field.dims[1]) != pulses)
    {
      ThrowDamaged(m_Path, "data.fp does not have a row for each frequency and a column for each position");
    }
  }

private:
  /** 0 unless it is a matrix. */
  static std::size_t CountOf(const matvar_t& field)
  {
    return field.rank == 2 && field.dims != nullptr ? field.dims[0] * field.dims[1] : 0;
  }

  /** matio leaves them null in a damaged file, and would read them all the same. */
  static bool HasNames(matvar_t& data)
  {
    char* const* names = Mat_VarGetStructFieldnames(&data);
    return names != nullptr && std::count(names, names + Mat_VarGetNumberOfFields(&data), nullptr) == 0;
  }

  static double ValueOf(const matvar_t& field, const void* values, std::size_t index)
  {
    return field.class_type == MAT_C_DOUBLE ? static_cast<const double*>(values)[index]
                                            : static_cast<const float*>(values)[index];
  }

  matvar_t& Field(const char* name, bool isComplex) const
  {
    matvar_t* field = Mat_VarGetStructFieldByName(m_Data.get(), name, 0);
    if (field == nullptr || (field->class_type != MAT_C_DOUBLE && field->class_type != MAT_C_SINGLE) ||
        (field->isComplex != 0) != isComplex || CountOf(*field) == 0)
    {
      throw Error(m_Path, " has no ", isComplex ? "complex" : "real", " matrix data.", name,
                  ". Of MAT-files, give those of AFRL's Gotcha.");
    }
    return *field;
  }

  const matvar_t& Load(const char* name, bool isComplex) const
  {
    matvar_t& field = Field(name, isComplex);
    if (Mat_VarReadDataAll(m_File.get(), &field) != 0 || field.data == nullptr)
    {
      ThrowDamaged(m_Path, Text("data.", name, " cannot be read"));
    }
    return field;
  }

  std::string m_Path;
  std::unique_ptr<mat_t, int (*)(mat_t*)> m_File{nullptr, Mat_Close};
  MatVariable m_Data{nullptr, Mat_VarFree};
};

/** Serves the samples of many files, and keeps those of the last two. */
class GotchaSamples
{
public:
  void Add(const std::string& path, Index firstVector, Index pulses)
  {
    m_Parts.push_back({path, firstVector, pulses});
  }

  void Read(const Pulse& pulse, Index first, Index count, ComplexPixel* samples)
  {
    const std::lock_guard lock(m_Reading);
    const Part& part =
        *std::partition_point(m_Parts.begin(), m_Parts.end(),
                              [&](const Part& each) { return each.firstVector + each.pulses <= pulse.vector; });
    auto kept = std::find_if(m_Kept.begin(), m_Kept.end(), [&](const auto& each) { return each.first == &part; });
    if (kept == m_Kept.end())
    {
      m_Kept.resize(std::min<std::size_t>(m_Kept.size(), 1));
      m_Kept.emplace_front(&part, GotchaFile(part.path).Samples(pulse.samples, part.pulses));
      kept = m_Kept.begin();
    }
    std::copy_n(&kept->second[(pulse.vector - part.firstVector) * pulse.samples + first], count, samples);
    RequireFinite(part.path, pulse, samples, count);
  }

private:
  struct Part
  {
    std::string path;
    Index firstVector;
    Index pulses;
  };

  std::vector<Part> m_Parts;
  std::deque<std::pair<const Part*, std::vector<ComplexPixel>>> m_Kept;
  std::mutex m_Reading;
};

/** A pulse with these frequencies, and no place yet. */
Pulse PulseOfBand(const std::string& path, const std::vector<double>& frequencies)
{
  Pulse pulse;
  pulse.samples = static_cast<Index>(frequencies.size());
  pulse.firstFrequency = frequencies.front();
  pulse.frequencyStep = (frequencies.back() - frequencies.front()) / static_cast<double>(pulse.samples - 1);
  pulse.swath = {-pulse.AmbiguousPath() / 2, pulse.AmbiguousPath() / 2};
  for (Index sample = 0; sample < pulse.samples; ++sample)
  {
    const double even = pulse.firstFrequency + static_cast<double>(sample) * pulse.frequencyStep;
    if (pulse.samples > MostSamples || !(std::abs(frequencies[sample] - even) < 0.01 * pulse.frequencyStep))
    {
      throw Error(path, " has frequencies that do not rise evenly, which is not supported. Resample data.fp.");
    }
  }
  return pulse;
}

/** A file of another pass or polarisation, or one out of order, makes the antenna jump back, up or aside. */
bool Continues(const std::vector<Pulse>& pulses, const Vector3& next)
{
  const Vector3 last = pulses.back().transmitter;
  const Vector3 step = last - pulses[pulses.size() - 2].transmitter;
  return (next - last) * step > 0.5 * (next - last).GetNorm() * step.GetNorm();
}

void AddFile(const std::string& path, GotchaSamples& samples, std::vector<Pulse>& pulses)
{
  const GotchaFile file(path);
  Pulse pulse = PulseOfBand(path, file.Reals("freq"));
  const std::array axes{file.Reals("x"), file.Reals("y"), file.Reals("z")};
  const auto count = static_cast<Index>(axes[0].size());
  if (axes[1].size() != axes[0].size() || axes[2].size() != axes[0].size() ||
      static_cast<Index>(pulses.size()) + count > MostPulses)
  {
    ThrowDamaged(path, Text("data.x, y and z differ in length, or make more than ", MostPulses, " pulses"));
  }
  file.RequireShape(pulse.samples, count);
  samples.Add(path, static_cast<Index>(pulses.size()), count);
  for (Index index = 0; index < count; ++index)
  {
    // The file's own ranges are rounded apart from its positions, which would cost a fifth of a radian.
    pulse.receiver = pulse.transmitter = Vector3(std::array{axes[0][index], axes[1][index], axes[2][index]}.data());
    pulse.vector = static_cast<Index>(pulses.size());
    const double step = pulses.empty() ? 1 : (pulse.transmitter - pulses.back().transmitter).GetNorm();
    if (index == 0 && pulses.size() > 1 && !Continues(pulses, pulse.transmitter))
    {
      throw Error(path, " does not go on where the file before it ends. Give the files of one pass and polarisation, "
                        "in the order of their azimuths.");
    }
    pulse.time = pulses.empty() ? 0 : pulses.back().time + step;
    if (const char* fault = FaultOf(pulse); fault != nullptr || step < 1e-6)
    {
      ThrowDamaged(path, Text("pulse ", index + 1, " ", fault != nullptr ? fault : "has the position of the last"));
    }
    pulses.push_back(pulse);
  }
}

} // namespace

PhaseHistory OpenGotcha(const std::vector<std::string>& paths)
{
  PhaseHistory history;
  history.format = Text("Gotcha, in ", paths.size(), paths.size() == 1 ? " file" : " files");
  history.files = paths;
  history.channels = {{"1", ""}};
  history.open = [paths](std::size_t /*channel*/)
  {
    EchoChannel channel;
    const auto samples = std::make_shared<GotchaSamples>();
    for (const std::string& path : paths)
    {
      AddFile(path, *samples, channel.pulses);
    }
    if (channel.pulses.size() < 2)
    {
      ThrowDamaged(paths[0], "it has one pulse");
    }
    channel.read = [samples](const Pulse& pulse, Index first, Index count, ComplexPixel* values)
    { samples->Read(pulse, first, count, values); };
    return channel;
  };
  return history;
}

} // namespace otb::sar
