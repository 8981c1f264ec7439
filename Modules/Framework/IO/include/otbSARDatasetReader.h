// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDatasetReader_h
#define otbSARDatasetReader_h

#include "otbSARGdal.h"
#include "otbSARThreads.h"
#include "otbSARRawFile.h"
#include "otbSARDecodedBlocks.h"

#include <memory>
#include <vector>

namespace otb::sar
{

/** Reads some bands of a GDAL dataset as floats, in pieces that stay in the processor's cache, and on several threads
 * where the format allows. OTB's reader takes all bands, converts them in a second pass, and uses one thread. */
class DatasetReader
{
public:
  /** The dataset as one thread has it. */
  class Handle
  {
  public:
    Handle(std::shared_ptr<GDALDataset> dataset, std::vector<int> bands, std::vector<float> palette = {});

    /** A complex band gives two components. The view lasts until the next call. Throws Error on failure. */
    PlaneView<const float> Read(const Rect& rect);

  private:
    friend class DatasetReader;

    std::shared_ptr<GDALDataset> m_Dataset;
    std::vector<int> m_Bands;
    std::vector<float> m_Palette;
    bool m_IsComplex;
    std::vector<float> m_Pixels;
    /** If one of them is set, the pixels come from there. */
    std::shared_ptr<const RawFile> m_Raw;
    std::shared_ptr<DecodedBlocks> m_Decoded;
    std::vector<char> m_Bytes;
  };

  /** Reads `count` bands from `first`, which counts from 0. With a palette, each stored value is an index into it. */
  DatasetReader(std::shared_ptr<GDALDataset> dataset, int first, int count, std::vector<float> palette = {});

  /** For a file that will be read more than once: see DecodedBlocks. */
  void KeepDecodedBlocks();

  Index Components() const;
  /** Whether a part of a row costs as much as all of it, as in compressed strips. */
  bool ReadsWholeRows() const;

  /** Cuts a rectangle along the file's blocks, and shares the pieces out. `job` is given some of them at a time. */
  void Share(const Rect& rect, const Threads& threads,
             const std::function<void(Handle&, const std::vector<Rect>&)>& job);

private:
  void OpenHandles(Index wanted);

  std::vector<Handle> m_Handles;
};

} // namespace otb::sar

#endif
