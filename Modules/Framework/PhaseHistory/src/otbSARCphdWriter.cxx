// SPDX-License-Identifier: Apache-2.0
#include "otbSARCphdWriter.h"

#include "otbSARCphdXml.h"
#include "otbSARError.h"

#include <boost/endian/conversion.hpp>

#include <fstream>

namespace otb::sar
{
namespace
{

template <class T>
void MakeBigEndian(T* values, std::size_t count)
{
  for (T* value = values; value < values + count; ++value)
  {
    boost::endian::endian_store<T, sizeof(T), boost::endian::order::big>(reinterpret_cast<unsigned char*>(value),
                                                                         *value);
  }
}

/** The header and the XML, padded up to the PVP block. */
std::string FrontOf(const SpotlightCollection& collection)
{
  constexpr Index xmlOffset = 512;
  const std::string xml = CphdXmlOf(collection);
  const Index vectors = collection.pulses * static_cast<Index>(collection.channels.size());
  const Index pvpOffset = DivideRoundingUp(xmlOffset + static_cast<Index>(xml.size()) + 2, 64) * 64;
  const Index pvpSize = vectors * PvpBytes(collection);
  const auto block = [](const char* name, Index size, Index offset)
  { return Text(name, "_BLOCK_SIZE := ", size, "\n", name, "_BLOCK_BYTE_OFFSET := ", offset, "\n"); };
  std::string front =
      Text("CPHD/1.0.1\n", block("XML", static_cast<Index>(xml.size()), xmlOffset), block("PVP", pvpSize, pvpOffset),
           block("SIGNAL", vectors * collection.vectorOf(0, 0).pulse.samples * Index{sizeof(ComplexPixel)},
                 pvpOffset + pvpSize),
           "CLASSIFICATION := UNCLASSIFIED\nRELEASE_INFO := UNRESTRICTED\n\f\n");
  front.resize(xmlOffset);
  front += xml + "\f\n";
  front.resize(pvpOffset);
  return front;
}

} // namespace

void WriteCphd(const std::filesystem::path& path, const SpotlightCollection& collection, const Threads& threads,
               const std::function<void(double)>& progress)
{
  std::ofstream file(path, std::ios::binary);
  const auto write = [&](const auto& values, Index count)
  {
    if (!file.write(reinterpret_cast<const char*>(values.data()), count * Index{sizeof(values[0])}))
    {
      throw WriteError(path, "");
    }
  };
  const std::string front = FrontOf(collection);
  write(front, static_cast<Index>(front.size()));
  const Index vectors = collection.pulses * static_cast<Index>(collection.channels.size());
  for (Index vector = 0; vector < vectors; ++vector)
  {
    for (auto& [name, numbers] : PvpOf(collection.vectorOf(vector / collection.pulses, vector % collection.pulses)))
    {
      MakeBigEndian(numbers.data(), numbers.size());
      write(numbers, static_cast<Index>(numbers.size()));
    }
  }
  const Index length = collection.vectorOf(0, 0).pulse.samples;
  const Index batch = DivideRoundingUp(1 << 19, length);
  std::vector<ComplexPixel> samples(batch * length);
  for (Index first = 0; first < vectors; first += batch)
  {
    const Index count = std::min(batch, vectors - first);
    threads.ForEach(count,
                    [&](Index index)
                    {
                      ComplexPixel* own = &samples[index * length];
                      collection.draw((first + index) / collection.pulses, (first + index) % collection.pulses, own);
                      MakeBigEndian(reinterpret_cast<float*>(own), 2 * length);
                    });
    write(samples, count * length);
    progress(static_cast<double>(first + count) / static_cast<double>(vectors));
  }
  file.close();
  if (!file)
  {
    throw WriteError(path, "");
  }
}

} // namespace otb::sar
